    localparam BITS = {{ bits }}, SIGN = {{ bit }};

    integer k;
    always @* begin
        next_sign = sign;
        for (k = 0; k < SYMBOLS; k = k + 1) begin
            plain[BITS*k +: BITS] = relative[BITS*k +: BITS] ^ {BITS{next_sign}};
            plain[BITS*k + SIGN] = next_sign;
            next_sign = next_sign ^ relative[BITS*k + SIGN];
        end
    end
