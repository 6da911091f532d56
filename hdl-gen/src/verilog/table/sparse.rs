//! Tables in which some labels never occur. Those get the values that spare the most logic, and
//! labels with one value share a row.

use std::collections::BTreeMap;

use locogen_model::Numbering;

use super::{Form, INDEXED_KEY_BITS, Names, Row, Table, decimal};

/// With more bits, the labels that never occur take the default.
const MOST_FILLED_BITS: usize = 10;
/// With more, a statement for each label would be too long.
const MOST_GATE_BITS: usize = 8;

impl Table {
    /// Gives it all its rows: for each label that occurs, the values of the keys and its own.
    pub fn sparse(self, rows: impl IntoIterator<Item = (Vec<usize>, String)>) -> Self {
        let mut values = Numbering::default();
        let rows = rows.into_iter().map(|(key, value)| (self.joined(&key), values.number(value)));
        let rows = Vec::from_iter(rows);
        let all = filled(self.key_bits(), &rows);
        self.with_labels(&rows, all, &|number| values.items()[number].clone())
    }

    /// The same for narrow numbers, which may have names. Each bit is filled in on its own.
    pub fn numbers(
        self,
        rows: impl IntoIterator<Item = (Vec<usize>, usize)>,
        names: &Names,
    ) -> Self {
        let rows = Vec::from_iter(rows.into_iter().map(|(key, value)| (self.joined(&key), value)));
        let (bits, width) = (self.key_bits(), self.width);
        let plane = |bit: usize| {
            filled(
                bits,
                &Vec::from_iter(rows.iter().map(|(label, value)| (*label, value & 1 << bit))),
            )
        };
        let planes = (0..width).map(plane).collect::<Option<Vec<_>>>();
        let all = planes
            .map(|it| (0..1 << bits).map(|at| it.iter().map(|plane| plane[at]).sum()).collect());
        self.with_labels(&rows, all, &|value| {
            names.get(&value).cloned().unwrap_or(decimal(width, value))
        })
    }

    /// `all` has the value of every label, if they are few enough.
    fn with_labels(
        self,
        occurring: &[(usize, usize)],
        all: Option<Vec<usize>>,
        spell: &dyn Fn(usize) -> String,
    ) -> Self {
        let can_have_pages = matches!(self.form, Form::Combinational | Form::Registered)
            && (1..self.key_bits()).contains(&self.keys.first().map_or(0, |key| key.width));
        match self.key_bits() > INDEXED_KEY_BITS && can_have_pages {
            true => self.with_pages(occurring, spell),
            false => self.with_rows(occurring, all, spell),
        }
    }

    fn with_rows(
        mut self,
        occurring: &[(usize, usize)],
        all: Option<Vec<usize>>,
        spell: &dyn Fn(usize) -> String,
    ) -> Self {
        let mut spare = Vec::from_iter(all.iter().flatten().map(|&value| Some(value)));
        occurring.iter().filter(|_| all.is_some()).for_each(|&(label, _)| spare[label] = None);
        let spare = Vec::from_iter((0..).zip(spare).filter_map(|(label, it)| Some((label, it?))));
        let row = |labels: &[usize], value| Row {
            key: Vec::from_iter(labels.iter().map(|&label| self.spell_label(label))).join(", "),
            value: spell(value),
            remark: String::new(),
        };
        if self.form == Form::Gates && self.key_bits() <= MOST_GATE_BITS {
            let rows = occurring.iter().map(|&(label, value)| row(&[label], value)).collect();
            let assignment =
                |&(label, value)| format!("{}_of[{label}] = {}", self.name, spell(value));
            let spare_rows = spare.iter().map(assignment).collect();
            return Self { rows, spare_rows, ..self };
        }
        let mut groups = by_value(&[occurring, &spare].concat());
        let commonest = (0..groups.len()).rev().max_by_key(|&group| groups[group].0.len());
        let (_, default) = groups.remove(commonest.expect("a table has a row"));
        self.rows = groups.iter().map(|(labels, value)| row(labels, *value)).collect();
        let form = if self.form == Form::Gates { Form::Combinational } else { self.form };
        Self { default: spell(default), form, ..self }
    }

    fn with_pages(self, occurring: &[(usize, usize)], spell: &dyn Fn(usize) -> String) -> Self {
        let (others, mut pages) = (Vec::from_iter(&self.keys[1..]), BTreeMap::<_, Vec<_>>::new());
        let low = self.key_bits() - self.keys[0].width;
        for &(label, value) in occurring {
            pages.entry(label >> low).or_default().push((label % (1 << low), value));
        }
        let page = |(first, rows): (usize, Vec<_>)| {
            let page = Self::new(&self.name, self.width, self.form, &others);
            (first, Self { names: self.names[1..].into(), ..page }.with_rows(&rows, None, spell))
        };
        Self { pages: pages.into_iter().map(page).collect(), ..self }
    }

    /// Several keys with no names are in binary, with an underscore between them.
    fn spell_label(&self, label: usize) -> String {
        let key = self.cut(label);
        let fields = Vec::from_iter(self.keys.iter().zip(&key).filter(|(it, _)| it.width > 0));
        if fields.len() == 1 || self.names.iter().any(|names| !names.is_empty()) {
            return self.spell(&key);
        }
        let digits = fields.iter().map(|(signal, value)| format!("{value:00$b}", signal.width));
        format!("{}'b{}", self.key_bits(), Vec::from_iter(digits).join("_"))
    }

    fn joined(&self, key: &[usize]) -> usize {
        self.keys.iter().zip(key).fold(0, |all, (signal, part)| all << signal.width | part)
    }

    fn cut(&self, mut label: usize) -> Vec<usize> {
        let mut key = vec![0; self.keys.len()];
        for (part, signal) in key.iter_mut().zip(&self.keys).rev() {
            (*part, label) = (label % (1 << signal.width), label >> signal.width);
        }
        key
    }
}

/// Each value after its labels.
fn by_value(rows: &[(usize, usize)]) -> Vec<(Vec<usize>, usize)> {
    let (mut values, mut labels) = (Numbering::default(), Vec::<Vec<usize>>::new());
    for &(label, value) in rows {
        let number = values.number(value);
        labels.resize(values.items().len(), Vec::new());
        labels[number].push(label);
    }
    labels.into_iter().zip(values.into_items()).collect()
}

/// The value of every label of so many bits, unless they are too many. A free label gets the value
/// of one that differs in a single bit, so that the logic need not look at that bit there.
fn filled(bits: usize, labels: &[(usize, usize)]) -> Option<Vec<usize>> {
    let mut values = vec![None; (bits <= MOST_FILLED_BITS).then(|| 1 << bits)?];
    labels.iter().for_each(|&(label, value)| values[label] = Some(value));
    let mut open: Vec<usize> = (0..bits).rev().collect();
    let clashes = |values: &[Option<usize>], bit: usize| {
        let pair = |label: usize| values[label].zip(values[label ^ 1 << bit]);
        (0..values.len()).filter_map(pair).filter(|(a, b)| a != b).count()
    };
    while let Some(next) = (0..open.len()).min_by_key(|&next| clashes(&values, open[next])) {
        let bit = open.remove(next);
        for label in 0..values.len() {
            values[label] = values[label].or(values[label ^ 1 << bit]);
        }
    }
    values.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::filled;

    #[test]
    fn free_labels_make_a_bit_of_the_key_needless() {
        assert_eq!(filled(2, &[(0b00, 7), (0b01, 8), (0b10, 7)]).unwrap(), [7, 8, 7, 8]);
        assert_eq!(filled(2, &[(0b00, 7), (0b01, 7), (0b10, 8)]).unwrap(), [7, 7, 8, 8]);
    }
}
