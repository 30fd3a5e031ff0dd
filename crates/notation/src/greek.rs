//! Greek letters, under Mathematica's names.

/// Each letter, Mathematica's name for it, and how LaTeX writes it.
const LETTERS: [(char, &str, &str); 39] = [
    ('α', "Alpha", r"\alpha"),
    ('β', "Beta", r"\beta"),
    ('γ', "Gamma", r"\gamma"),
    ('δ', "Delta", r"\delta"),
    ('ϵ', "Epsilon", r"\epsilon"),
    ('ε', "CurlyEpsilon", r"\varepsilon"),
    ('ζ', "Zeta", r"\zeta"),
    ('η', "Eta", r"\eta"),
    ('θ', "Theta", r"\theta"),
    ('ϑ', "CurlyTheta", r"\vartheta"),
    ('ι', "Iota", r"\iota"),
    ('κ', "Kappa", r"\kappa"),
    ('λ', "Lambda", r"\lambda"),
    ('μ', "Mu", r"\mu"),
    ('µ', "Micro", r"\mu"),
    ('ν', "Nu", r"\nu"),
    ('ξ', "Xi", r"\xi"),
    ('ο', "Omicron", "o"),
    ('π', "Pi", r"\pi"),
    ('ρ', "Rho", r"\rho"),
    ('ϱ', "CurlyRho", r"\varrho"),
    ('σ', "Sigma", r"\sigma"),
    ('τ', "Tau", r"\tau"),
    ('υ', "Upsilon", r"\upsilon"),
    ('ϕ', "Phi", r"\phi"),
    ('φ', "CurlyPhi", r"\varphi"),
    ('χ', "Chi", r"\chi"),
    ('ψ', "Psi", r"\psi"),
    ('ω', "Omega", r"\omega"),
    ('Γ', "CapitalGamma", r"\Gamma"),
    ('Δ', "CapitalDelta", r"\Delta"),
    ('Θ', "CapitalTheta", r"\Theta"),
    ('Λ', "CapitalLambda", r"\Lambda"),
    ('Ξ', "CapitalXi", r"\Xi"),
    ('Π', "CapitalPi", r"\Pi"),
    ('Σ', "CapitalSigma", r"\Sigma"),
    ('Φ', "CapitalPhi", r"\Phi"),
    ('Ψ', "CapitalPsi", r"\Psi"),
    ('Ω', "CapitalOmega", r"\Omega"),
];

/// Mathematica's name for a letter.
pub fn name_of(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// How LaTeX writes the letter that Mathematica calls `name`.
pub fn latex(name: &str) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.1 == name).map(|entry| entry.2)
}

/// Whether `\[name]` is a letter, rather than an operator or a space.
pub fn is_letter(name: &str) -> bool {
    let families = ["Capital", "Curly", "Script", "Gothic", "DoubleStruck", "Formal", "Imaginary"];
    latex(name).is_some() || families.iter().any(|family| name.starts_with(family))
}
