// Generic code runs the method, and one impl of it cannot run.
use rustydl_contracts::*;

pub trait Size {
    #[pure]
    #[ensures(result > 0)]
    fn size(&self) -> u8;
}

pub struct Point;

impl Size for Point {
    #[logic]
    fn size(&self) -> u8 {
        1
    }
}

//@ fails
pub fn per_item<T: Size>(item: &T) -> u8 {
    100 / item.size()
}

pub trait Weight {
    #[pure]
    #[ensures(result > 0)]
    fn weight(&self) -> u8;
}

impl Weight for Point {
    fn weight(&self) -> u8 {
        1
    }
}

//@ holds
pub fn per_weight<T: Weight>(item: &T) -> u8 {
    100 / item.weight()
}
