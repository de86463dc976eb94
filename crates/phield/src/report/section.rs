//! One part of the page.

/// What stands under one heading. Without any HTML it is left out.
#[derive(Default)]
pub struct Section {
    pub html: Vec<String>,
    /// What could not be read.
    pub problem: Option<String>,
}

impl Section {
    /// `lead` and `note` are HTML.
    pub fn of_charts(lead: String, charts: Vec<String>, note: &str) -> Self {
        let mut html = vec![lead, "<div class=charts>".into()];
        html.extend(charts);
        html.push(format!("</div><p class=note>{note}</p>"));
        Self { html, problem: None }
    }
}

/// A row of labelled values, both of which are HTML.
pub fn facts(list: &[(&str, String)]) -> String {
    let items = list.iter().map(|(label, value)| format!("<div><dt>{label}<dd>{value}</div>"));
    format!("<dl class=facts>{}</dl>", items.collect::<String>())
}
