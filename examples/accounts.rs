//! A type invariant, mutable references, `Result` and `?`: no transfer makes or loses money.
//!
//!     rustydl verify examples/accounts.rs

use rustydl_contracts::*;

#[invariant(self.balance <= self.limit)]
pub struct Account {
    balance: u64,
    limit: u64,
}

pub enum Refusal {
    TooLittle,
    TooMuch,
}

impl Account {
    #[ensures(result.balance == 0 && result.limit == limit)]
    pub fn new(limit: u64) -> Account {
        Account { balance: 0, limit }
    }

    #[ensures(result.is_ok() == (old(self.balance) + amount <= self.limit))]
    #[ensures(self.balance == old(self.balance) + if result.is_ok() { amount } else { 0 })]
    #[ensures(self.limit == old(self.limit))]
    pub fn deposit(&mut self, amount: u64) -> Result<(), Refusal> {
        if amount > self.limit - self.balance {
            return Err(Refusal::TooMuch);
        }
        self.balance += amount;
        Ok(())
    }
}

#[ensures(from.balance + to.balance == old(from.balance + to.balance))]
#[ensures(result.is_ok() ==> to.balance == old(to.balance) + amount)]
#[ensures(result.is_err() ==> to.balance == old(to.balance))]
pub fn transfer(from: &mut Account, to: &mut Account, amount: u64) -> Result<(), Refusal> {
    let Some(rest) = from.balance.checked_sub(amount) else {
        return Err(Refusal::TooLittle);
    };
    to.deposit(amount)?;
    from.balance = rest;
    Ok(())
}
