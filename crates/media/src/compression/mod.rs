//! Old methods of compression that both archives and floppy images use.

pub mod lzhuf;
pub mod lzw;
