//! Colours given by value, reduced to what the terminal can show.

use color::Srgb;

pub const MODELS: [&str; 8] = [
    "rgb", "hex", "keyword", "hsl", "hsv", "hwb", "ansi", "ansi256",
];

/// Red, green and blue, each from 0 to 1.
type Rgb = [f64; 3];

/// The parameters of the escape sequence for a colour. `layer` is 10 for the background, else 0.
pub fn parameters(model: &str, arguments: &[String], level: u8, layer: u8) -> Option<String> {
    let first = arguments.first()?.as_str();
    let number = |at: usize| arguments.get(at)?.parse::<f64>().ok();
    let percent = |at: usize| Some(number(at)? / 100.0);
    let rgb = match model {
        "ansi" => return Some(first.parse::<u8>().ok()?.checked_add(layer)?.to_string()),
        "ansi256" => return Some(format!("{};5;{}", 38 + layer, first.parse::<u8>().ok()?)),
        "rgb" => [number(0)?, number(1)?, number(2)?].map(|channel| channel / 255.0),
        "hex" => from_hex(first.trim_start_matches('#')).unwrap_or_default(),
        "keyword" if first.bytes().all(|byte| byte.is_ascii_lowercase()) => {
            // CSS has both spellings, and the crate only one.
            let named = color::parse_color(&first.replace("grey", "gray")).ok()?;
            let named = named.to_alpha_color::<Srgb>();
            let [red, green, blue, opacity] = named.components.map(f64::from);
            (opacity > 0.0).then_some([red, green, blue])?
        }
        "hsl" => {
            let lightness = percent(2)?;
            let reach = percent(1)? * lightness.min(1.0 - lightness);
            from_hue(number(0)?, lightness - reach, lightness + reach)
        }
        "hsv" => from_hue(number(0)?, percent(2)? * (1.0 - percent(1)?), percent(2)?),
        "hwb" => from_hue(number(0)?, percent(1)?, 1.0 - percent(2)?),
        _ => return None,
    };
    let scaled = |steps: f64| rgb.map(|channel| (channel.clamp(0.0, 1.0) * steps).round() as u8);
    Some(match level {
        3.. => {
            let [red, green, blue] = scaled(255.0);
            format!("{};2;{red};{green};{blue}", 38 + layer)
        }
        2 => format!("{};5;{}", 38 + layer, among_256(scaled(255.0), scaled(5.0))),
        _ => {
            let [red, green, blue] = scaled(1.0);
            let first_code = if scaled(2.0).contains(&2) { 90 } else { 30 };
            (first_code + layer + red + 2 * green + 4 * blue).to_string()
        }
    })
}

fn from_hex(digits: &str) -> Option<Rgb> {
    let value = u32::from_str_radix(digits, 16).ok()?;
    let bits = match digits.len() {
        3 => 4,
        6 => 8,
        _ => return None,
    };
    let full = (1 << bits) - 1;
    Some([2, 1, 0].map(|place| f64::from((value >> (place * bits)) & full) / f64::from(full)))
}

/// The colour of a hue in degrees whose channels lie between `low` and `high`.
fn from_hue(hue: f64, low: f64, high: f64) -> Rgb {
    [5.0, 3.0, 1.0].map(|offset| {
        let sector = (offset + hue / 60.0).rem_euclid(6.0);
        high - (high - low) * sector.min(4.0 - sector).clamp(0.0, 1.0)
    })
}

/// The palette has a ramp of 24 greys and a cube with six steps a side.
fn among_256(exact: [u8; 3], [red, green, blue]: [u8; 3]) -> u8 {
    match exact {
        [grey @ 8..=248, ..] if exact == [grey; 3] => {
            232 + (f64::from(grey - 8) * 24.0 / 247.0).round() as u8
        }
        _ => 16 + 36 * red + 6 * green + blue,
    }
}
