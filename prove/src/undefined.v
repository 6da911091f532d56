// A techmap file for Yosys, whose own rules put a convenient value where Verilog gives X.

// A bit select or a part select. Bits beyond the vector are X.
(* techmap_celltype = "$shiftx" *)
module select_or_x #(
    parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1
) (
    input  wire [A_WIDTH-1:0] A,
    input  wire [B_WIDTH-1:0] B,
    output wire [Y_WIDTH-1:0] Y
);
    wire [Y_WIDTH-1:0] selected, in_range;
    \$shift #(
        .A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH)
    )
        bits (.A(A), .B(B), .Y(selected)),
        mask (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
    assign Y = selected | ~in_range & {Y_WIDTH{1'bx}};
endmodule

// A quotient or a remainder is X if the divisor is zero.
(* techmap_celltype = "$div $mod" *)
module divide_or_x #(
    parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1,
    parameter _TECHMAP_CELLTYPE_ = ""
) (
    input  wire [A_WIDTH-1:0] A,
    input  wire [B_WIDTH-1:0] B,
    output wire [Y_WIDTH-1:0] Y
);
    wire signed [A_WIDTH:0] a = {A_SIGNED && A[A_WIDTH-1], A};
    wire signed [B_WIDTH:0] b = {B_SIGNED && B[B_WIDTH-1], B};
    wire [Y_WIDTH-1:0] result = _TECHMAP_CELLTYPE_ == "$div" ? a / b : a % b;
    assign Y = |B ? result : {Y_WIDTH{1'bx}};
endmodule
