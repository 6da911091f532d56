// The core's only writable memory. To use a register file or a macro, replace this module.
//
// It has one port for writing and one for reading, and needs no reset and no initial contents.
// q shows the word a clock after read, and holds while read is low. What a read gives when the
// same address is written in that clock is never used.
module {{ w.name }}_ram #(
    parameter WIDTH        = 1,  // bits in a word
    parameter ADDRESS_BITS = 1
) (
    input  wire                    clk,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_at,
    input  wire [WIDTH-1:0]        d,
    input  wire                    read,
    input  wire [ADDRESS_BITS-1:0] read_at,
    output reg  [WIDTH-1:0]        q
);
    (* no_rw_check *) reg [WIDTH-1:0] words [0:(1 << ADDRESS_BITS) - 1];

    always @(posedge clk) begin
        if (write) words[write_at] <= d;
        if (read) q <= words[read_at];
    end
endmodule
