// No function reads the array, so its size must not matter.
pub struct Log { pub data: [u8; 65536], pub at: usize }
pub fn a(l: &mut Log) { l.at += 1; }
pub fn b(l: &mut Log) { l.at += 2; }
pub fn c(l: &mut Log) { l.at += 3; }
pub fn d(l: &mut Log) { l.at += 4; }
