//! Contracts for the published crate `base64`, whose source stays as it is:
//!
//!     cargo rustydl verify -p base64 --specs specs.rs

mod encode {
    /// Each started group of three bytes takes four symbols. Without padding, six bits take one.
    #[logic]
    fn symbols(bytes: usize, padding: bool) -> Int {
        if padding { (int(bytes) + 2) / 3 * 4 } else { (int(bytes) * 8 + 5) / 6 }
    }

    #[ensures(match result {
        Some(length) => symbols(bytes_len, padding) == length,
        None => symbols(bytes_len, padding) > usize::MAX,
    })]
    fn encoded_len(bytes_len: usize, padding: bool) -> Option<usize>;

    #[requires(output.len() >= 3)]
    #[ensures(result < 4 && (unpadded_output_len + result) % 4 == 0)]
    #[ensures(forall(|k: usize| k < result ==> output[k] == b'='))]
    #[ensures(forall(|k: usize| result <= k && k < output.len() ==> output[k] == old(output[k])))]
    fn add_padding(unpadded_output_len: usize, output: &mut [u8]) -> usize {
        #[invariant(forall(|k: usize| k < i ==> output[k] == b'='))]
        #[invariant(forall(|k: usize| i <= k && k < output.len() ==> output[k] == old(output[k])))]
        for {}
    }
}

mod alphabet {
    /// The first `count` bytes are printable, are not the padding, and occur nowhere else.
    #[logic]
    pub(crate) fn usable(bytes: &[u8], count: usize) -> bool {
        formula! {
            forall(|k: usize| k < count ==> b' ' <= bytes[k] && bytes[k] <= b'~' && bytes[k] != b'=')
                && forall(|k: usize, other: usize|
                    k < count && other < 64 && other != k ==> bytes[k] != bytes[other])
        }
    }

    impl Alphabet {
        #[requires(alphabet.len() >= 64)]
        #[ensures(forall(|k: usize| k < 64 ==> result.symbols[k] == alphabet.as_bytes()[k]))]
        fn from_str_unchecked(alphabet: &str) -> Self {
            #[invariant(index <= 64 && forall(|k: usize| k < index ==> symbols[k] == source_bytes[k]))]
            #[variant(64 - index)]
            while {}
        }

        /// It accepts exactly the usable alphabets.
        #[ensures(result.is_ok() == (alphabet.len() == 64 && usable(alphabet.as_bytes(), 64)))]
        fn new(alphabet: &str) -> Result<Self, ParseAlphabetError> {
            #[invariant(index <= 64 && usable(bytes, index))]
            #[variant(64 - index)]
            while {
                #[invariant(probe_index <= 64)]
                #[invariant(forall(|k: usize| k < probe_index && k != index ==> bytes[k] != byte))]
                #[variant(64 - probe_index)]
                while {}
            }
        }
    }
}

mod engine {
    mod general_purpose {
        #[ensures(forall(|k: usize| k < 64 ==> result[k] == alphabet.symbols[k]))]
        fn encode_table(alphabet: &Alphabet) -> [u8; 64] {
            #[invariant(index <= 64)]
            #[invariant(forall(|k: usize| k < index ==> encode_table[k] == alphabet.symbols[k]))]
            #[variant(64 - index)]
            while {}
        }

        /// Decoding undoes encoding.
        #[requires(alphabet::usable(&alphabet.symbols, 64))]
        #[ensures(forall(|k: usize| k < 64 ==> result[alphabet.symbols[k] as usize] as usize == k))]
        fn decode_table(alphabet: &Alphabet) -> [u8; 256] {
            #[invariant(index <= 64)]
            #[invariant(forall(|k: usize|
                k < index ==> decode_table[alphabet.symbols[k] as usize] as usize == k))]
            #[variant(64 - index)]
            while {}
        }

        mod decode {
            impl GeneralPurposeEstimate {
                #[ensures(int(result.conservative_decoded_len) == (int(encoded_len) + 3) / 4 * 3)]
                fn new(encoded_len: usize) -> Self;
            }
        }
    }
}
