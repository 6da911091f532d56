    localparam WIDTH = {{ width }}, BITS = {{ bits }}, SIGN = {{ bit }};

    genvar k;
    generate
        for (k = 0; k < WIDTH; k = k + 1) begin : place
            if (k % BITS != SIGN) begin : other
                assign relative[k] = plain[k] ^ plain[k - k % BITS + SIGN];
            end else if (k + BITS < WIDTH) begin : change
                assign relative[k] = plain[k] ^ plain[k + BITS];
            end else begin : last_sign
                assign relative[k] = plain[k];
            end
        end
    endgenerate
