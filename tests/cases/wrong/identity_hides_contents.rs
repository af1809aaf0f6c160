// For the impl, `===` compares where `level` points. Generic code takes it to mean all that `read` sees.
use rustydl_contracts::*;

pub trait Meter {
    #[pure]
    fn read(&self) -> u8;
    #[ensures(*self === old(*self))]
    fn poll(&mut self);
}

pub struct Gauge<'a> {
    level: &'a mut u8,
}

impl Meter for Gauge<'_> {
    fn read(&self) -> u8 {
        *self.level
    }
    fn poll(&mut self) {
        *self.level = 9;
    }
}

//@ fails
pub fn polling_changes_nothing<M: Meter>(meter: &mut M) {
    let before = meter.read();
    meter.poll();
    assert!(before == meter.read());
}
// run: polling_changes_nothing(&mut Gauge { level: &mut 0 })

pub trait Plain {
    #[pure]
    fn read(&self) -> u8;
    #[ensures(*self === old(*self))]
    fn poll(&mut self);
    #[ensures(result == self.read())]
    fn finish(self) -> u8
    where
        Self: Sized;
}

impl Plain for u8 {
    fn read(&self) -> u8 {
        *self
    }
    fn poll(&mut self) {}
    fn finish(self) -> u8 {
        self
    }
}

//@ holds
pub fn polling_plain_data_changes_nothing<M: Plain>(meter: &mut M) {
    let before = meter.read();
    meter.poll();
    assert!(before == meter.read());
}

pub trait Spent: Sized {
    #[pure]
    fn read(&self) -> u8;
    #[ensures(result == self.read())]
    fn finish(self) -> u8;
}

impl Spent for Gauge<'_> {
    fn read(&self) -> u8 {
        *self.level
    }
    fn finish(self) -> u8 {
        *self.level = 9;
        9
    }
}

//@ fails
pub fn a_consumed_value_is_read_at_the_entry<M: Spent>(meter: M) {
    let before = meter.read();
    assert!(before == meter.finish());
}
