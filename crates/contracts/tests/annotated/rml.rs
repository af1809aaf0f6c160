use rustydl_contracts::*;

#[spec { name = "even", requires(n % 2 == 0), ensures(2 * result == n) }]
#[spec(name = "odd", requires(n % 2 == 1), panics)]
fn halve(n: u8) -> u8 {
    assert!(n & 1 == 0, "odd");
    n / 2
}

#[spec(requires, ensures(result == 0), diverges(false), variant(n), modifies(nothing))]
#[strictly_pure]
fn drain(mut n: u8) -> u8 {
    #[invariant(true)]
    #[variant(n)]
    #[modifies(n)]
    while n > 0 {
        n -= 1;
    }
    proof_assert!(let zero = 0; n == zero);
    n
}

#[test]
fn cases_leave_the_program_alone() {
    assert_eq!((halve(8), drain(3)), (4, 0));
}

#[test]
#[should_panic = "odd"]
fn a_case_that_panics_still_does() {
    halve(3);
}
