// A drive's sector path: the writer and the reader of one programmable core, on one register bus.
module drive (
    input  wire        clk,
    input  wire        rst,
    // An access goes to the reader while to_reader is high, and else to the writer.
    input  wire        to_reader,
    input  wire [11:0] address,
    input  wire [31:0] write_word,
    input  wire        write,
    input  wire        read,
    output wire        taken,
    output wire        answered,
    output wire        refused,
    output wire [31:0] read_word,
    output wire        irq,
    // Bytes in, and columns to the head.
    input  wire [7:0]  byte_in,
    input  wire        slot,
    input  wire        byte_in_last,
    input  wire        byte_in_valid,
    output wire        byte_in_ready,
    output wire [7:0]  column_out,
    output wire        column_out_valid,
    // Columns from the head, and bytes out.
    input  wire [7:0]  column_in,
    input  wire        column_in_valid,
    output wire        column_in_ready,
    output wire [7:0]  byte_out,
    output wire        byte_out_valid
);
    wire [1:0]  awready, arready, bvalid, rvalid;
    wire [3:0]  bresp, rresp;
    wire [63:0] rdata;
    assign taken     = |{awready, arready};
    assign answered  = |{bvalid, rvalid};
    assign refused   = |{bresp, rresp};
    assign read_word = rdata[32*to_reader +: 32];

    disk_writer writer (
        .clk(clk), .rst(rst),
        .s_axis_tdata(byte_in), .s_axis_tkeep(1'b1), .s_axis_tid(slot), .s_axis_tlast(byte_in_last),
        .s_axis_tvalid(byte_in_valid), .s_axis_tready(byte_in_ready),
        .m_axis_tdata(column_out), .m_axis_tlast(), .m_axis_tid(), .m_axis_tuser(),
        .m_axis_tvalid(column_out_valid), .m_axis_tready(1'b1),
        .s_axil_awaddr(address), .s_axil_awprot(3'd0), .s_axil_awvalid(write && !to_reader), .s_axil_awready(awready[0]),
        .s_axil_wdata(write_word), .s_axil_wstrb(4'hf), .s_axil_wvalid(write && !to_reader), .s_axil_wready(),
        .s_axil_bresp(bresp[1:0]), .s_axil_bvalid(bvalid[0]), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arprot(3'd0), .s_axil_arvalid(read && !to_reader), .s_axil_arready(arready[0]),
        .s_axil_rdata(rdata[31:0]), .s_axil_rresp(rresp[1:0]), .s_axil_rvalid(rvalid[0]), .s_axil_rready(1'b1)
    );

    disk_reader reader (
        .clk(clk), .rst(rst), .irq(irq),
        .s_axis_tdata(column_in), .s_axis_tvalid(column_in_valid), .s_axis_tready(column_in_ready),
        .m_axis_tdata(byte_out), .m_axis_tkeep(), .m_axis_tlast(), .m_axis_tid(), .m_axis_tuser(),
        .m_axis_tvalid(byte_out_valid), .m_axis_tready(1'b1),
        .s_axil_awaddr(address), .s_axil_awprot(3'd0), .s_axil_awvalid(write && to_reader), .s_axil_awready(awready[1]),
        .s_axil_wdata(write_word), .s_axil_wstrb(4'hf), .s_axil_wvalid(write && to_reader), .s_axil_wready(),
        .s_axil_bresp(bresp[3:2]), .s_axil_bvalid(bvalid[1]), .s_axil_bready(1'b1),
        .s_axil_araddr(address), .s_axil_arprot(3'd0), .s_axil_arvalid(read && to_reader), .s_axil_arready(arready[1]),
        .s_axil_rdata(rdata[63:32]), .s_axil_rresp(rresp[3:2]), .s_axil_rvalid(rvalid[1]), .s_axil_rready(1'b1)
    );
endmodule
