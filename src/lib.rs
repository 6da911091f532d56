//! Generates Verilog encoders and decoders for LOCO constrained codes.
