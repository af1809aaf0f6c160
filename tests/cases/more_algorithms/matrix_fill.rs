use rustydl_contracts::*;

// Sets one column of a matrix that is stored row by row.
//@ holds
#[requires(cells.len() == rows * width && column < width)]
#[ensures(forall(|r: usize| r < rows ==> cells[r * width + column] == value))]
pub fn fill_column(cells: &mut [i32], rows: usize, width: usize, column: usize, value: i32) {
    #[invariant(forall(|r: usize| r < row ==> cells[r * width + column] == value))]
    for row in 0..rows {
        cells[row * width + column] = value;
    }
}

// Fails for cells = [0, 0], rows = 2, width = 1, column = 0, value = 1: it strides by the wrong side.
//@ fails
#[requires(cells.len() == rows * width && column < width)]
#[ensures(forall(|r: usize| r < rows ==> cells[r * width + column] == value))]
pub fn fill_column_wrong(cells: &mut [i32], rows: usize, width: usize, column: usize, value: i32) {
    #[invariant(forall(|r: usize| r < row ==> cells[r * width + column] == value))]
    for row in 0..rows {
        cells[row * rows + column] = value;
    }
}
