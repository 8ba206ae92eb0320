UCLA pl 1.0

a0 128 96 : N
a1 32 0 : N
a2 64 96 : N
a3 0 96 : N
a4 96 64 : N
a5 32 64 : N
a6 96 0 : N
a7 64 64 : N
a8 32 32 : N
a9 96 96 : N
a10 0 64 : N
a11 32 96 : N
a12 64 32 : N
a13 0 32 : N
a14 96 32 : N
a15 64 0 : N
p0 -32 0 : N /FIXED
p1 -32 64 : N /FIXED
p2 0 -32 : N /FIXED
p3 0 128 : N /FIXED
p4 64 -32 : N /FIXED
p5 64 128 : N /FIXED
