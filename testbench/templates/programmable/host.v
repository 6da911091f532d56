// Plays the firmware for one module: makes the AXI4-Lite accesses of a file, and checks the answers.
//
// Each line has five hex numbers: kind, address, data, strobes, and 1 if the answer must be an error.
//   kind 0  the accesses that belong to the driver's present segment end here
//   kind 1  write; 2  read, and expect data
//   kind 3  wait until that segment has sent data words
//   kind 4  that segment must have delivered data words by now
//   kind 5  write a command, and before its answer read that the slot drains
{%- if bounds.is_some() %}
//   kind 6  read a count, and add it to those of its address; if data is 1, keep the largest
//   kind 7  those must have come to data
//   kind 8  wait until that segment has delivered data words; 9  wait data clocks
//   kind a  from now on irq must be data, or may be anything if that is 2
{%- endif %}
module {{ name }}_tb_host #(
    parameter UNIT     = "",
    parameter LATENCY  = 0,  // clocks that a command must wait for the frames under way
    parameter PATIENCE = 1   // clocks that an answer may take while no stream moves
) (
    input  wire        clk,
    input  wire        in_reset,
    input  wire [31:0] segment,
    output wire        is_done,  // with that segment's accesses
    input  wire        takes,    // a word goes into the module
    input  wire        delivers,
{%- if bounds.is_some() %}
    input  wire        irq,
{%- endif %}
{%- for port in bus %}
    {% if port.direction == Direction::Input %}output reg {% else %}input  wire{% endif %} {{ "{:6}"|format(self::range_if_wide(port.width)) }} {{ port.name }},
{%- endfor %}
    output reg         failed
);
    localparam END = 0, WRITE = 1, READ = 2, WAIT = 3, DELIVERED = 4, COMMAND = 5, NONE = 15;
    localparam DRAINING = {{ SlotState::Draining.number() }};

    integer script, found, kind, finished, sent, delivered, waited, since_address, cycle;
    reg [31:0] address, data, strobes, refused, random, finished_out;
    reg is_writing, is_reading, address_due, data_due, read_due, was_reset, stopped;
    assign is_done = finished_out == segment;

    initial begin
        script = $fopen({"{{ folder }}", UNIT, "_accesses.hex"}, "r");
        if ($value$plusargs("noise=%d", random) == 0) random = 1;
        {finished, finished_out, sent, delivered, waited, since_address, cycle} = 0;
        {is_writing, is_reading, address_due, data_due, read_due, was_reset, stopped} = 0;
        {s_axil_awvalid, s_axil_wvalid, s_axil_arvalid, s_axil_bready, s_axil_rready, failed} = 0;
        kind = NONE;
    end

    task fail(input [8*64-1:0] reason);
        if (!stopped) begin
            $display("FAIL %0s segment %0d word %0d clock %0d: %0s, at register %h", UNIT, segment, sent, cycle,
                reason, address[11:0]);
            stopped = 1'b1;
            failed <= 1'b1;
        end
    endtask
{% if let Some((gives_up, bound)) = bounds %}
    localparam GATHER = 6, GATHERED = 7, WAIT_FOR_OUTPUT = 8, PAUSE = 9, IRQ = 10;
    reg [31:0] gathered [0:1023];
    reg [1:0]  wanted_irq;
    reg        gives_up;  // a command may do so after its time, and is then given again
    integer unanswered, word;
    initial for (word = 0; word < 1024; word = word + 1) gathered[word] = 0;

    task check_monitor;
        begin
            gives_up = kind == COMMAND && s_axil_bvalid && s_axil_bresp[1] && since_address >= {{ gives_up }};
            if (kind == IRQ) wanted_irq = data[1:0];
            if (!wanted_irq[1] && irq !== wanted_irq[0]) fail("irq has the wrong level");
            unanswered = s_axil_bvalid || !is_writing || !(s_axil_awvalid && s_axil_wvalid) && address_due ? 0 : unanswered + 1;
            if (unanswered > {{ bound }}) fail("an answer took longer than its bound");
            word = {22'd0, address[11:2]};
            if (kind == GATHER && s_axil_rvalid && s_axil_rready)
                gathered[word] = !data[0] ? gathered[word] + s_axil_rdata : s_axil_rdata > gathered[word] ? s_axil_rdata : gathered[word];
            if (kind == GATHERED && gathered[word] !== data) fail("the counts do not add up");
            if (kind == GATHERED) gathered[word] = 0;
        end
    endtask
{% endif %}
    task check_answer(input is_meant, input [1:0] response);
        begin
            if (!is_meant) fail("an answer came with no access");
            if (response !== {refused[0], 1'b0}) fail(refused[0] ? "a bad access got no error" : "an access was refused");
        end
    endtask

    always @(posedge clk) if (!stopped) begin
        if (script == 0) fail("no vectors: run in the folder that holds the manifest");
        random = random ^ (random << 13);
        random = random ^ (random >> 17);
        random = random ^ (random << 5);

        if (was_reset && {s_axil_awready, s_axil_wready, s_axil_arready, s_axil_bvalid, s_axil_rvalid} !== 5'd0)
            fail("the register bus is not quiet in reset");
{%- if bounds.is_some() %}
        if (in_reset) {wanted_irq, unanswered} = 0;
        else check_monitor;
{%- endif %}
        if (!in_reset) begin
            if (s_axil_bvalid !== 1'b0{% if bounds.is_some() %} && !gives_up{% endif %}) check_answer(is_writing && !address_due && !data_due, s_axil_bresp);
            if (s_axil_rvalid !== 1'b0) check_answer(is_reading && !read_due, s_axil_rresp);
            if (s_axil_rvalid && {% if bounds.is_some() %}kind != GATHER && {% endif %}s_axil_rdata !== (kind == READ ? data : DRAINING)) fail("a read gave the wrong value");
            if (s_axil_bvalid && kind == COMMAND && since_address < LATENCY) fail("a command was answered before the latency had passed");
            if (s_axil_awvalid && s_axil_awready) address_due = 1'b0;
            if (s_axil_arvalid && s_axil_arready) read_due = 1'b0;
            if (s_axil_wvalid && s_axil_wready) data_due = 1'b0;
            if (takes) sent = sent + 1;
            if (kind == DELIVERED && delivered < data) fail("a command was answered before its slot's packets had left");
            if (delivers) delivered = delivered + 1;
            if (s_axil_bvalid && s_axil_bready) is_writing = 1'b0;
            if (s_axil_rvalid && s_axil_rready) is_reading = 1'b0;
{%- if bounds.is_some() %}
            if (gives_up && s_axil_bready) {is_writing, address_due, data_due} = 3'b111;
            if (kind == PAUSE) data = data - 1;
            if (kind == PAUSE ? data == 0 : kind != WAIT_FOR_OUTPUT || delivered >= data)
{%- endif %}
            {% if bounds.is_some() %}    {% endif %}if (kind == WAIT ? sent >= data : !is_writing && !is_reading) kind = NONE;
            waited = kind == NONE || takes || delivers ? 0 : waited + 1;
            if (waited > PATIENCE) fail("an access is never answered");

            if (kind == NONE && finished < segment) begin
                found = $fscanf(script, "%h %h %h %h %h", kind, address, data, strobes, refused);
                if (found != 5) kind = END;
                {is_writing, address_due, data_due} = {3{kind == WRITE || kind == COMMAND}};
                {is_reading, read_due} = {2{kind == READ || kind == COMMAND{% if bounds.is_some() %} || kind == GATHER{% endif %}}};
                if (kind == END) begin
                    finished = finished + 1;
                    kind = NONE;
                end
            end
        end
        if (finished_out != finished) finished_out <= finished;
        if (is_done) {sent, delivered} = 0;
        since_address = address_due ? 0 : since_address + 1;

        // Each channel starts after a random wait, and carries noise while it is idle.
        s_axil_awvalid <= address_due && (s_axil_awvalid || |random[2:0]);
        s_axil_wvalid  <= data_due && (s_axil_wvalid || |random[5:3]);
        s_axil_arvalid <= read_due && (kind != COMMAND || since_address > 2);
        s_axil_awaddr  <= address_due && (s_axil_awvalid || |random[2:0]) ? address[11:0] : random[31:20];
        s_axil_araddr  <= !read_due ? random[31:20] : kind != COMMAND ? address[11:0] : {address[11:5], 5'd0};
        s_axil_wdata   <= data_due && (s_axil_wvalid || |random[5:3]) ? data : random;
        s_axil_wstrb   <= !data_due ? random[15:12] : strobes[3:0];
        {s_axil_awprot, s_axil_arprot} <= address[7:2];
        {s_axil_bready, s_axil_rready} <= {|random[8:6], random[9]};
        was_reset = in_reset;
        cycle = cycle + 1;
    end
endmodule
