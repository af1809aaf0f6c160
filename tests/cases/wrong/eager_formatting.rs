// `format_args!` formats nothing by itself.
use std::fmt;

pub struct Secret;
impl fmt::Display for Secret {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        panic!("not to be shown")
    }
}

//@ holds
pub fn never_shown() {
    let _ = format_args!("{}", Secret);
}

//@ fails
#[rustydl_contracts::spec(panics)]
pub fn panics_without_showing() {
    let _unused = format_args!("{}", Secret);
}

//@ holds
#[rustydl_contracts::spec(panics)]
pub fn panics_when_shown() {
    println!("{}", Secret);
}

fn log(is_on: bool, line: fmt::Arguments) {
    if is_on {
        println!("{line}");
    }
}

//@ fails
pub fn shown_later() {
    log(true, format_args!("{}", Secret));
}

//@ fails
#[rustydl_contracts::spec(panics)]
pub fn panics_although_not_logged() {
    log(false, format_args!("{}", Secret));
}

//@ fails
#[rustydl_contracts::spec(panics)]
pub fn panics_although_the_writer_fails(f: &mut fmt::Formatter) {
    let _ = write!(f, "it is {}", Secret);
}

pub struct Public(u8);
impl fmt::Display for Public {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

//@ holds
pub fn logged(is_on: bool) {
    log(is_on, format_args!("{}", Public(1)));
}
