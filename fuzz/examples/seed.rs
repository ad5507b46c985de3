//! Fills `corpus` with a small input for every reader. Real files may be added beside them.

use std::path::Path;
use std::{fs, io};

use mundart_fuzz::packer;
use mundart_fuzz::studio::{self, Sound};
use mundart_fuzz::writer::{self, Cells, Floppy};
use mundart_media::disk::{self, Format, NewFile};

const FUZZ: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> io::Result<()> {
    let archives = [archives(), files_in("../crates/media/tests/archive/samples")?].concat();
    let tapes = [tapes(), files_in("../crates/media/tests/tape/samples")?].concat();
    let is_program = |bytes: &Vec<u8>| bytes.len() < 2000;
    let programs = [files_in("../tests/cases")?, files_in("../examples")?].concat().into_iter().filter(is_program);
    let programs = programs.chain(encodings()).chain(archives.clone()).collect();
    for (target, seeds) in [("archive", archives), ("disk", disks()), ("tape", tapes), ("loader", programs)] {
        let folder = Path::new(FUZZ).join("corpus").join(target);
        fs::create_dir_all(&folder)?;
        seeds
            .iter()
            .enumerate()
            .try_for_each(|(number, seed)| fs::write(folder.join(format!("seed-{number}")), seed))?;
    }
    Ok(())
}

/// The files in a folder and those below it, apart from expected texts.
fn files_in(folder: impl AsRef<Path>) -> io::Result<Vec<Vec<u8>>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(FUZZ).join(folder))? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_in(path)?);
        } else if path.extension().is_some_and(|kind| !["out", "why", "md", "in"].iter().any(|other| kind == *other)) {
            files.push(fs::read(path)?);
        }
    }
    Ok(files)
}

fn archives() -> Vec<Vec<u8>> {
    let text = studio::listing(8).into_bytes();
    let files = [("A.BAS", &text[..]), ("b/B.TXT", b"")];
    let mut seeds = vec![
        packer::zip(&files),
        packer::gzip(Some("A"), &text),
        packer::library(&files),
        packer::squeeze("A", b"10 A"),
    ];
    // The old methods of ZIP have no packer here, so they start from other data.
    for method in 1..=6 {
        let mut zip = packer::zip(&files[..1]);
        let listed = zip.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap_or_default();
        (zip[8], zip[listed + 10]) = (method, method);
        seeds.push(zip);
    }
    seeds
}

fn disks() -> Vec<Vec<u8>> {
    let mut floppy = Floppy::new(writer::CPA_800K);
    floppy.add("A.BAS", &writer::prose(1, 2500));
    floppy.add("B.DAT", &[7; 128]);
    let (tracks, raw) = (floppy.tracks(), floppy.raw()[..12_288].to_vec());
    let mut small = Floppy::new(writer::IBM_3740);
    small.add("A.BAS", &writer::prose(1, 300));
    let mut seeds = vec![
        writer::imd(&tracks),
        writer::anadisk(&tracks[..3]),
        writer::copyqm(&tracks),
        writer::cpc(&tracks[..4], false),
        writer::cpc(&tracks[..4], true),
        writer::teledisk(&tracks, false),
        writer::teledisk(&tracks[..4], true),
        [&b"td\0\0\x15\0\0\0\0\0\0\0"[..], &writer::noise(1, 500)].concat(),
        writer::hfe(&tracks[..2], Cells::MfmWithOpcodes),
        writer::hfe(&small.tracks()[..3], Cells::Fm),
        packer::gzip(None, &raw),
        packer::zip(&[("A", &raw)]),
        [&b"diskdef a seclen 1024 tracks 4 sectrk 5 blocksize 2048 maxdir 192 skew 1 bootsec 0 offset 0k\n"[..], &raw]
            .concat(),
        [
            &b"diskdef a seclen 128 tracks 80 sectrk 80 blocksize 2048 maxdir 192 boottrk 0 sides alt\n"[..],
            &writer::imd(&tracks),
        ]
        .concat(),
        raw,
    ];
    for format in ["ibm-3740", "kaypro-4", "altair", "scp-624k"].into_iter().filter_map(Format::named) {
        let file = NewFile { name: "A.BAS", user: 0, data: &writer::prose(2, 700) };
        seeds.extend(disk::put(&disk::blank(format), Some(format), &[file]).map(|image| image[..22_528].to_vec()));
    }
    seeds
}

fn tapes() -> Vec<Vec<u8>> {
    let wav = studio::wav(&[&Sound::speech(0.05)]);
    let aiff =
        b"FORM\0\0\0\0AIFFCOMM\0\0\0\x12\0\x01\0\0\0\0\0\x10\x40\x0C\xAC\x44\0\0\0\0\0\0SSND\0\0\0\0\0\0\0\0\0\0\0\0";
    let to_record = |format: u8, sent: &[u8]| [&[format][..], &[0; 8], sent].concat();
    vec![
        to_record(0, &studio::program("1000 REM A\n")),
        to_record(0, &studio::data("1,2\r").concat()),
        to_record(1, b"NAME \r\n10 PRINT\r\n\x1A"),
        [b"RF64", &wav[4..]].concat(),
        [&aiff[..], &wav[44..]].concat(),
        wav.repeat(2),
        wav,
    ]
}

fn encodings() -> [Vec<u8>; 4] {
    let text = "10 PRINT “Grüße”\u{A0}&lt; 2↑3\r\n";
    let tokenised = b"\x09\x10\x0A\0\x91 \x12\0\0\0";
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [b"\xFF", &tokenised[..]].concat(),
        [b"\xFE", &tokenised[..]].concat(),
    ]
}
