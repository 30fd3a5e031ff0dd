//! The elements of a plot in SVG, and how each kind of mark looks.

use triskelia_numbers::text::short;

pub(super) const MIDDLE: &str = r#"text-anchor="middle""#;
/// The colour and the dashes of each order. The colours differ in lightness too.
pub(super) const STYLES: [(&str, &str); 2] = [("#2166ac", "5 3"), ("#d6452b", "none")];

/// The start of a picture, with the hatching of PDF bands.
pub(super) fn start([width, height]: [usize; 2]) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, 'DejaVu Sans', sans-serif\" \
         font-size=\"15\">\n<defs><pattern id=\"hatch\" width=\"4\" height=\"4\" \
         patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\"><path d=\"M2 0V4\" \
         stroke=\"#1b7837\" stroke-width=\"1.4\"/></pattern></defs>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    )
}

pub(super) fn rectangle([left, right]: [f64; 2], [low, high]: [f64; 2]) -> String {
    format!("M{left:.1} {low:.1}H{right:.1}V{high:.1}H{left:.1}Z")
}

pub(super) fn bar(x: f64, [down, up]: [f64; 2]) -> String {
    let caps = [down, up].map(|end| format!("M{:.1} {end:.1}h4", x - 2.0)).concat();
    format!("M{x:.1} {down:.1}V{up:.1}{caps}")
}

pub(super) fn dot([x, y]: [f64; 2]) -> String {
    format!("M{:.1} {y:.1}a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0 -5.2 0Z", x - 2.6)
}

/// A triangle with its tip at a point, and its base this far below.
pub(super) fn arrow([x, y]: [f64; 2], length: f64) -> String {
    format!("M{x:.1} {y:.1}l-3.5 {length}h7Z")
}

pub(super) fn path(outline: &str, attributes: &str) -> String {
    match outline.is_empty() {
        true => String::new(),
        false => format!("<path d=\"{outline}\" {attributes}/>\n"),
    }
}

pub(super) fn filled(outline: &str, colour: &str, opacity: f64) -> String {
    path(outline, &format!("fill=\"{colour}\" fill-opacity=\"{opacity}\""))
}

pub(super) fn stroked(outline: &str, colour: &str) -> String {
    path(outline, &format!("fill=\"none\" stroke=\"{colour}\""))
}

/// The band and the line of an order.
pub(super) fn curve(band: &str, line: &str, (colour, dashes): (&str, &str)) -> String {
    let stroke = format!("stroke=\"{colour}\" stroke-width=\"1.6\" stroke-dasharray=\"{dashes}\"");
    filled(band, colour, 0.2) + &path(line, &format!("fill=\"none\" {stroke}"))
}

pub(super) fn pdf_band(outline: &str) -> String {
    filled(outline, "url(#hatch)", 0.9)
}

/// The shade behind doubtful bins.
pub(super) fn shade(outline: &str) -> String {
    path(outline, "class=\"doubtful\" fill=\"#dcdcdc\"")
}

pub(super) fn text(at: [f64; 2], attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    markup(at, attributes, &content.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
}

/// Text of at most this `size`, which shrinks a little and is then cut to fit a `width`.
pub(super) fn fitted(
    at: [f64; 2],
    attributes: &str,
    content: &str,
    [size, width]: [f64; 2],
) -> String {
    let size = size.min(size * width / length(content, size)).max(0.75 * size);
    let room = (width / length("x", size)).round() as usize;
    let content = match content.chars().count() > room {
        true => content.chars().take(room - 1).chain(['…']).collect(),
        false => content.to_owned(),
    };
    text(at, &format!("font-size=\"{size:.1}\" {attributes}"), &content)
}

/// About how many pixels a text takes.
pub(super) fn length(content: &str, size: f64) -> f64 {
    0.52 * size * content.chars().count() as f64
}

/// The label of a tick, with a power of ten if it is large or small.
pub(super) fn number(at: [f64; 2], attributes: &str, value: f64) -> String {
    let signed = |text: &str| text.replace('-', "−");
    if value == 0.0 || (0.999e-3..0.999e5).contains(&value.abs()) {
        return markup(at, attributes, &signed(&short(value)));
    }
    let scientific = signed(&format!("{value:.4e}"));
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let factor = match digits.trim_end_matches('0').trim_end_matches('.') {
        "1" => String::new(),
        digits => format!("{digits}·"),
    };
    markup(
        at,
        attributes,
        &format!("{factor}10<tspan dy=\"-6\" font-size=\"11\">{exponent}</tspan>"),
    )
}

fn markup([x, y]: [f64; 2], attributes: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{content}</text>\n")
}
