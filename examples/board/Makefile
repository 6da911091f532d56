# Simulates the loopback, and builds its bitstream for the iCEBreaker. Run `make board` in the
# project's root, or `make` here with locogen installed.
LOCOGEN ?= locogen
BUILD ?= ../../build/board
# The board's oscillator. nextpnr fails, and so no bitstream is made, unless the design reaches it.
MHZ ?= 12

PINS := ../../constraints/icebreaker.pcf
CORE := $(BUILD)/core
RTL = $$(sed 's|^|$(CORE)/|' $(CORE)/demo.f)

.PHONY: bitstream simulate always
.DELETE_ON_ERROR:

# Placed anew each time, so that the bitstream there is has passed the timing check last asked for.
bitstream: $(BUILD)/loopback.json simulate
	rm -f $(BUILD)/loopback.bin
	nextpnr-ice40 --quiet --up5k --package sg48 --freq $(MHZ) --seed 1 --pcf $(PINS) \
		--json $< --asc $(BUILD)/loopback.asc --log $(BUILD)/nextpnr.log
	icepack $(BUILD)/loopback.asc $(BUILD)/loopback.bin
	@grep -E 'ICESTORM_(LC|RAM): +[0-9]+/' $(BUILD)/nextpnr.log
	@grep 'Max frequency' $(BUILD)/nextpnr.log | tail -n 1

simulate: $(BUILD)/simulation.log

$(BUILD)/simulation.log: loopback_tb.v loopback.v $(CORE)/manifest.json
	iverilog -g2005 -s loopback_tb -o $(BUILD)/loopback.vvp loopback_tb.v loopback.v $(RTL)
	vvp -N -l $@ $(BUILD)/loopback.vvp

$(BUILD)/loopback.json: loopback.v $(CORE)/manifest.json
	yosys -q -p 'synth_ice40 -top loopback' -o $@ loopback.v $(RTL)

# locogen leaves unchanged files alone, so this starts no needless work.
$(CORE)/manifest.json: always
	$(LOCOGEN) generate --code ot -m 23 --cycles-per-frame 25 --reset rst_n --name demo -o $(CORE)
