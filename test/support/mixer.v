// A small design with what a timer has to get right: two clocks, both edges, a gated clock, a latch, a reset and constants.
module lane #(parameter WIDTH = 8) (input clk, input reset_n, input [WIDTH-1:0] a, b, output reg [WIDTH-1:0] sum);
  always @(posedge clk or negedge reset_n)
    if (!reset_n) sum <= 0;
    else sum <= sum + (a ^ b);
endmodule

module mixer (input fast, slow, reset_n, enable, mode, input [7:0] x, y, output reg [7:0] late, output [7:0] product, output echo);
  wire [7:0] one, other;
  wire gated, held, passed;
  reg [7:0] falling, squared;
  reg after, half, halved;
  lane first (.clk(fast), .reset_n(reset_n), .a(x), .b({y[3:0], y[7:4]}), .sum(one));
  lane second (.clk(gated), .reset_n(reset_n), .a(one), .b(y), .sum(other));
  DLL_X1 latch (.D(enable ^ (^one)), .GN(fast), .Q(held));
  AND2_X1 gate (.A1(fast), .A2(held), .ZN(gated));
  DLH_X1 borrower (.D(^(other * one)), .G(fast), .Q(passed));
  always @(negedge fast) falling <= mode ? one : other * 3;
  always @(posedge fast) {squared, after, half} <= {one * other, passed, ~half};
  always @(posedge half) halved <= after ^ one[0];
  always @(posedge slow) late <= falling + squared;
  MUX2_X1 tied (.A(halved), .B(squared[7]), .S(1'b0), .Z(echo));
  assign product = late & x;
endmodule
