//! What `cluster` and `map` record beside the momenta.

/// In a table each is a comment such as `# lambda = 1`, and in JSON a key.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub lambda: Option<String>,
    pub event: Option<u64>,
    pub weight: Option<f64>,
    pub group: Option<u64>,
}

impl Record {
    /// Takes in a comment, without its marker. Most comments record nothing.
    pub(super) fn read(&mut self, comment: &str) -> Result<(), &'static str> {
        let Some((key, value)) = comment.split_once('=') else { return Ok(()) };
        let value = value.trim();
        match key.trim() {
            "lambda" if self.lambda.as_deref().is_some_and(|known| known != value) => {
                return Err("an earlier line gives this point another lambda");
            }
            "lambda" => self.lambda = Some(value.to_owned()),
            "event" => self.event = value.parse().ok(),
            "weight" => self.weight = super::number::float(value),
            "group" => self.group = value.parse().ok(),
            _ => {}
        }
        Ok(())
    }
}
