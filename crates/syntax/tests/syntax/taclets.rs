//! Users' taclets, and what their lemmas claim.

use rustydl_kernel::{Standing, Taclet};
use rustydl_syntax::{Error, lemma_obligation};

use crate::{assert_refused, read};

const SCHEMAS: &str = r"\functions { f(int) -> int; } \sorts { \generic G; }
    \schemaVariables { \term int t, u; \formula phi; \variables int x; \skolemTerm int c;
      \term any value; \program Variable v; \modalOperator {diamond, box} #m; }";

fn taclets(rules: &str) -> Result<Vec<Taclet>, Error> {
    let file = read(&format!("{SCHEMAS} \\rules {{ {rules} }}"))?;
    Ok(file.taclets.into_iter().map(|(taclet, _)| taclet).collect())
}

fn claim(body: &str) -> String {
    let taclet = taclets(&format!("\\lemma it {{ {body} }};")).unwrap().remove(0);
    let claim = lemma_obligation(&taclet).map_or_else(|reason| reason, |it| it.to_string());
    claim.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn only_a_marked_taclet_is_a_lemma_and_options_switch_taclets_off() {
    let rules = r#"
        \lemma twice { \find(t + t) \replacewith(2 * t) \heuristics(simplify) \displayname "2" };
        positive { \forall int n; f(n) > 0 };
        off (intRules:rustSemantics | !panics:allow) { false };
        some { \find(f(t)) (panics:ignore) { \add(false ==>) }; "kept": \replacewith(t) };
        same { \find(\modality{#m}{c# s#v = s#v; #c}\endmodality (phi))
          \replacewith(\modality{#m}{c# #c}\endmodality (phi)) };"#;
    let summary =
        |it: &Taclet| (it.name.as_str(), it.standing, it.variables.len(), it.premises.len());
    let (lemma, axiom) = (Standing::Lemma, Standing::Axiom);
    assert_eq!(
        taclets(rules).unwrap().iter().map(summary).collect::<Vec<_>>(),
        [
            ("twice", lemma, 1, 1),
            ("positive", axiom, 0, 1),
            ("some", axiom, 1, 1),
            ("same", axiom, 2, 1)
        ]
    );
}

#[test]
fn wrong_taclets_are_refused() {
    for (rules, place, reason) in [
        (r"a { \find(t) \replacewith(phi) };", "phi", "sort error"),
        (r"a { \find(t) \replacewith(phi ==>) };", r"\replacewith", "by a sequent"),
        (r"a { \replacewith(t) };", r"\replacewith", r"needs a `\find`"),
        (r"a { \find(phi ==> phi) \closegoal };", "(phi ==> phi)", "one formula"),
        (r"a { \find(t) };", "}", r"expected `\replacewith`"),
        (r"a { \schemaVar \term int k; k = k }; b { k = k };", "k", "unknown name"),
        (r"a { true }; a { true };", "a", "declared twice"),
        (r"a { \find(t) \varcond(\isLabeled(t)) \closegoal };", r"\isLabeled", "not supported"),
        (
            r"a { \find(t) (panics:ignore) { \add(==>) } };",
            r"(panics:ignore) { \add(==>) }",
            "no goal",
        ),
        (r"a { \schemaVar \variables G g; true };", "G", "generic sort"),
        (r"a { \find(\<{ s#v = 1 }\> phi) \closegoal };", "1", "no type"),
    ] {
        assert_refused(taclets(rules), place, reason);
    }
}

#[test]
fn a_lemma_claims_that_its_premises_imply_its_conclusion() {
    for (body, claimed) in [
        (r"t * t >= 0", "==> t * t >= 0"),
        (r"\assumes(t > 0 ==>) \find(f(t)) \replacewith(u)", "t > 0 ==> f(t) == u"),
        (r"\find(==> t < u) \closegoal", "==> t < u"),
        (r"\find(f(t)) \closegoal", "==>"),
        (r"\find(==> t <= u) \replacewith(==> t < u)", "t < u ==> t <= u"),
        (r"\find(t) \replacewith(0) \add(phi ==>); \add(==> phi)", "!phi || t != 0, phi ==>"),
        (
            r"\find(==> \forall x; phi) \replacewith(==> {\subst x; c} phi)",
            "forall(|c: int| phi(c)) ==> forall(|x: int| phi(x))",
        ),
        (
            r"\assumes(phi ==>) \find(==> \exists x; (phi & x = t)) \closegoal",
            "phi ==> exists(|x: int| phi && x == t(x))",
        ),
        (r"\find(\forall x; phi) \replacewith(phi)", "`phi` is used outside the quantifier of `x`"),
        (r"\find(value) \replacewith(value)", "`value` is no term of a definite sort"),
        (r"\find(t) \replacewith(#simplify(t))", "it has a transformer"),
        (
            r"\find(\modality{#m}{}\endmodality phi) \replacewith(phi)",
            "it has an update or a modality",
        ),
        (r"\find({skip} t) \replacewith(t)", "it has an update or a modality"),
    ] {
        assert_eq!(claim(body), claimed, "{body}");
    }
}
