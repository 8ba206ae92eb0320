UCLA pl 1.0

a0 0 0 : N
a1 0 0 : N
a2 0 0 : N
a3 0 0 : N
a4 0 0 : N
a5 0 0 : N
a6 0 0 : N
a7 0 0 : N
a8 0 0 : N
a9 0 0 : N
a10 0 0 : N
a11 0 0 : N
a12 0 0 : N
a13 0 0 : N
a14 0 0 : N
a15 0 0 : N
p0 -32 0 : N /FIXED
p1 -32 64 : N /FIXED
p2 0 -32 : N /FIXED
p3 0 128 : N /FIXED
p4 64 -32 : N /FIXED
p5 64 128 : N /FIXED
