{{ crate::verilog::comment(purpose, "") }}
module {{ net.w.name }}_{{ suffix }} (
{{ self.port_list() }}
);
{{ preamble }}
{{ net.text() }}
endmodule
