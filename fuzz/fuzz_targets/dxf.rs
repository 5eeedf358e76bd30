#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hodo_fuzz::read(bytes, hodo_doc::Format::Dxf));
