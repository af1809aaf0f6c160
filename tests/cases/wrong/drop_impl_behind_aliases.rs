// An impl of `Drop` whose header is too deep to resolve may be for any type.
pub struct D;
type A0 = D;
type A1 = A0;
type A2 = A1;
type A3 = A2;
type A4 = A3;
type A5 = A4;
type A6 = A5;
type A7 = A6;
type A8 = A7;
type A9 = A8;
type A10 = A9;
type A11 = A10;
type A12 = A11;
type A13 = A12;
type A14 = A13;
type A15 = A14;
type A16 = A15;
type A17 = A16;
type A18 = A17;
type A19 = A18;
type A20 = A19;
type A21 = A20;
type A22 = A21;
type A23 = A22;
type A24 = A23;
type A25 = A24;
type A26 = A25;
type A27 = A26;
type A28 = A27;
type A29 = A28;
type A30 = A29;
type A31 = A30;
type A32 = A31;
type A33 = A32;
type A34 = A33;
type A35 = A34;
type A36 = A35;
type A37 = A36;
type A38 = A37;
type A39 = A38;
type A40 = A39;
type A41 = A40;
type A42 = A41;
type A43 = A42;
type A44 = A43;
type A45 = A44;
type A46 = A45;
type A47 = A46;
type A48 = A47;
type A49 = A48;
type A50 = A49;
type A51 = A50;
type A52 = A51;
type A53 = A52;
type A54 = A53;
type A55 = A54;
type A56 = A55;
type A57 = A56;
type A58 = A57;
type A59 = A58;
type A60 = A59;
type A61 = A60;
type A62 = A61;
type A63 = A62;
type A64 = A63;
type A65 = A64;
type A66 = A65;
type A67 = A66;
type A68 = A67;
type A69 = A68;
type A70 = A69;
type A71 = A70;
type A72 = A71;
type A73 = A72;
type A74 = A73;
type A75 = A74;
type A76 = A75;
type A77 = A76;
type A78 = A77;
type A79 = A78;
type A80 = A79;
type A81 = A80;
type A82 = A81;
type A83 = A82;
type A84 = A83;
type A85 = A84;
type A86 = A85;
type A87 = A86;
type A88 = A87;
type A89 = A88;
type A90 = A89;
type A91 = A90;
type A92 = A91;
type A93 = A92;
type A94 = A93;
type A95 = A94;
type A96 = A95;
type A97 = A96;
type A98 = A97;
type A99 = A98;
type A100 = A99;
impl Drop for A100 {
    fn drop(&mut self) {
        panic!()
    }
}
//@ fails
pub fn drops() {
    let _d = D;
}
// run: drops()

//@ holds
pub fn plain() {
    let _n = 1u8;
}
