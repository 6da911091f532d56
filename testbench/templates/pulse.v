// Shows locogen that time moves on.
module {{ name }}_tb_pulse;
    integer file;
    initial file = $fopen("{{ crate::PULSE_FILE }}", "w");
    always @(posedge {{ name }}_tb.clk) begin
        $fwrite(file, ".");
        $fflush(file);
    end
endmodule
