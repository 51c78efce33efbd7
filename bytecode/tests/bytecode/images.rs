//! Images that must open, and those that must not.

use wamgen_bytecode::*;

use crate::toy;

/// Written by release 0.1. Never regenerate it: it stands for the images that users have kept.
const VERSION_1: &[u8] = include_bytes!("data/version1.img");

#[test]
fn a_version_1_image_still_opens() {
    assert_eq!(listing(&read_image(VERSION_1, "toy").unwrap(), "toy"), toy::SAMPLE);
}

/// When the format changes, `IMAGE_VERSION` must too.
#[test]
fn version_1_is_what_is_written() {
    assert_eq!(write_image(&toy::program(toy::SAMPLE), "toy").unwrap(), VERSION_1);
}

#[test]
fn every_truncation_is_named() {
    for length in 1..VERSION_1.len() {
        assert_eq!(read_image(&VERSION_1[..length], "toy"), Err(ImageError::Truncated(length)));
    }
}

#[test]
fn every_flipped_bit_is_noticed() {
    for bit in 0..8 * VERSION_1.len() {
        let mut image = VERSION_1.to_vec();
        image[bit / 8] ^= 1 << (bit % 8);
        let error = read_image(&image, "toy").unwrap_err();
        assert!(bit / 8 < 16 || error == ImageError::Damaged("its checksum does not match"));
    }
}

#[test]
fn other_files_are_refused_by_name() {
    let refusal = |bytes: &[u8], machine| read_image(bytes, machine).unwrap_err().to_string();
    let mut newer = VERSION_1.to_vec();
    newer[8] = 2;
    assert!(refusal(&newer, "toy").starts_with("the image is newer than this wamgen"));
    assert_eq!(refusal(VERSION_1, "wam"), "the image was made for another machine: toy, not wam");
    assert_eq!(refusal(b"main :- true.", "toy"), "this is not a wamgen image");
    assert_eq!(refusal(b"", "toy"), "this is not a wamgen image");
    assert!(refusal(&[VERSION_1, b"\n"].concat(), "toy").contains("longer than its header"));
}

/// With its checksum mended, a changed image gets as far as the reader and the linker.
#[test]
fn changed_contents_are_refused_or_link_soundly() {
    let set = toy::tuned(false);
    let (mut linked_count, mut refused_count) = (0, 0);
    for position in 20..VERSION_1.len() {
        for byte in [0, 1, 2, 3, 7, 0x20, 0x7F, 0x80, 0xFF] {
            let mut image = VERSION_1.to_vec();
            image[position] = byte;
            let checksum = crc32fast::hash(&image[20..]);
            image[16..20].copy_from_slice(&checksum.to_le_bytes());
            let program = read_image(&image, "toy").ok();
            let Some(linked) = program.and_then(|program| link(&set, &[&program]).ok()) else {
                refused_count += 1;
                continue;
            };
            let decoded = toy::decoded(&set, &linked);
            let mut targets = decoded.iter().flat_map(|e| &e.parts).flat_map(Decoded::targets);
            assert!(targets.all(|target| decoded.iter().any(|encoded| encoded.offset == target)));
            linked_count += 1;
        }
    }
    assert!(linked_count > 100 && refused_count > 100);
}
