// Gives the clock to one core's own testbench, or plays a script to one module, as +run says.
// A line of the script is a clock: reset, tvalid, tready, tid, tuser and tdata, in hex.
module top (input wire clk);
    string run;
    int script;
    initial begin
        void'($value$plusargs("run=%s", run));
        script = $fopen("script", "r");
    end

    // BENCHES

    logic [63:0] field[6];
    logic rst, valid, ready;
    logic [63:0] id, user, data;
    int found;
    always @(posedge clk) if (script != 0) begin
        found = $fscanf(script, "%h %h %h %h %h %h", field[0], field[1], field[2], field[3], field[4], field[5]);
        {rst, valid, ready} <= {field[0][0], field[1][0], field[2][0]};
        {id, user, data} <= {field[3], field[4], field[5]};
        if (found != 6) begin
            $display("PASS");
            $finish;
        end
    end

    // A real module, whose output is stalled. Its checks come from the bind.
    sum_decoder sender (
        .clk(clk && run == "sender"), .rst, .s_axis_tvalid(valid), .s_axis_tdata(data), .s_axis_tlast(user), .m_axis_tready(0)
    );

`define OUTPUT .m_axis_tvalid(valid), .m_axis_tready(ready), .m_axis_tdata(data)
    modes_encoder_checks lanes (.clk(clk && run == "lanes"), .arst_n(!rst), `OUTPUT, .m_axis_tid(id));
    modes_writer_checks beats (.clk(clk && run == "beats"), .arst_n(!rst), `OUTPUT, .m_axis_tid(id), .m_axis_tuser(user));
    sum_encoder_checks sum (.clk(clk && run == "sum"), .rst, `OUTPUT, .s_axis_tready(user));
    wave_writer_checks wave (.clk(clk && run == "wave"), .rst_n(!rst), `OUTPUT);
    tabled_encoder_checks tabled (.clk(clk && run == "tabled"), .rst, .m_axis_tvalid(valid), .m_axis_tdata(data));
    line_decoder_checks line (.clk(clk && run == "line"), .rst, .s_axis_tvalid(valid));
endmodule
