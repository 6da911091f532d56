//! The bounded-precision mapping.

use locogen_model::{BigUint, Spec};

use crate::support::{bounded, codec, four_places};

#[test]
fn the_weights_and_codewords_of_ot_at_seven_bits_are_the_known_ones() {
    let codec = bounded("ot", 23, 7);
    let code = &codec.modes()[0];
    let first = |table: &Vec<BigUint>| format!("{:?}", &table[..6]);
    let tables: Vec<String> = code.counts().tables().iter().map(first).collect();
    assert_eq!(tables, ["[1, 7, 40, 234, 1360, 7936]", "[1, 4, 25, 144, 832, 4864]"]);
    assert_eq!([0, 1, 2, 3, 4, 5].map(|length| code.exponent(length)), [0, 0, 0, 1, 4, 6]);
    assert_eq!(code.total().to_string(), "594475150812905472");
    for (index, word) in [
        (0x123456789abcdef_u64, "07764507104066370474172"),
        ((1 << 59) - 1, "76614010136001677334141"),
    ] {
        let codeword = code.codeword(&index.into());
        assert_eq!(code.constraint().spell(&codeword), word);
        assert_eq!(code.index_through(&codeword), (index.into(), true));
    }
}

#[test]
fn the_rates_of_ot_are_the_known_ones() {
    for (precision, rates) in [
        (3, ["0.8133", "0.8229", "0.8273", "0.8307", "0.8327"]),
        (7, ["0.8267", "0.8385", "0.8394", "0.8450", "0.8467"]),
        (8, ["0.8267", "0.8385", "0.8394", "0.8463", "0.8480"]),
    ] {
        let rate = |m| four_places(bounded("ot", m, precision).modes()[0].normalized_rate());
        assert_eq!([23, 62, 81, 256, 1024].map(rate), rates);
    }
}

#[test]
fn auto_is_the_least_precision_that_loses_no_bit_in_any_mode() {
    for (names, least) in [("ot", 7), ("op", 7), ("st", 10), ("ot-all", 10), ("ot,st", 10)] {
        let spec = Spec::built_in(names, 23).unwrap().with_auto_precision().unwrap();
        assert_eq!(spec.precision, Some(least), "{names}");
    }
    assert_eq!(bounded("ot", 23, 7).message_bits(), codec("ot", 23).message_bits());
}
