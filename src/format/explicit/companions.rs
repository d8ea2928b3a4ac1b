//! The label, state and reward files that go with a `.tra`.

use crate::format::ReadOptions;
use crate::{Error, Result};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Suffixes of state and transition rewards: PRISM's, Storm's and MRMC's.
const REWARD_SUFFIXES: [[&str; 2]; 3] = [[".srew", ".trew"], [".state.rew", ".trans.rew"], [".rew", ".rewi"]];

pub struct Companions {
    pub labels: Option<PathBuf>,
    pub states: Option<PathBuf>,
    pub rewards: Vec<RewardFiles>,
}

/// The files of one reward structure.
pub struct RewardFiles {
    /// Its name, unless a file states one.
    pub name: String,
    /// The state rewards and the transition rewards.
    pub halves: [Option<PathBuf>; 2],
}

impl Companions {
    /// The files that `options` names and, of each kind that it does not, those beside `main`.
    pub fn choose(main: Option<&Path>, options: &ReadOptions) -> Result<Self> {
        let stem = main.map(Stem::of);
        let beside = |suffix| stem.as_ref().and_then(|stem| stem.find(suffix));
        let lists = [&options.state_reward_files, &options.transition_reward_files];
        let named =
            |slot| RewardFiles { name: String::new(), halves: lists.map(|list| list.get(slot).cloned()) };
        let rewards = match (lists[0].len().max(lists[1].len()), &stem) {
            (0, Some(stem)) => stem.find_rewards()?,
            (count, _) => (0..count).map(named).collect(),
        };
        Ok(Self {
            labels: options.label_file.clone().or_else(|| beside(".lab")),
            states: options.state_file.clone().or_else(|| beside(".sta")),
            rewards,
        })
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        let rewards = self.rewards.iter().flat_map(|files| &files.halves);
        [&self.labels, &self.states].into_iter().chain(rewards).flatten()
    }
}

/// The path of a transition file without its suffixes.
struct Stem<'a> {
    main: &'a Path,
    stem: PathBuf,
}

impl<'a> Stem<'a> {
    fn of(main: &'a Path) -> Self {
        let is_packed = main
            .extension()
            .is_some_and(|found| ["gz", "xz"].iter().any(|known| found.eq_ignore_ascii_case(known)));
        let stem = main.with_extension("");
        Self { main, stem: if is_packed { stem.with_extension("") } else { stem } }
    }

    fn find(&self, suffix: &str) -> Option<PathBuf> {
        let spellings = ["", ".gz", ".xz"].map(|packing| format!("{suffix}{packing}"));
        let mut paths =
            spellings.iter().flat_map(|tail| [tail.clone(), tail.to_ascii_uppercase()]).map(|tail| {
                let mut path = self.stem.clone().into_os_string();
                path.push(tail);
                PathBuf::from(path)
            });
        paths.find(|path| path != self.main && path.is_file())
    }

    fn find_structure(&self, infix: &str, suffixes: [&str; 2], name: &str) -> Option<RewardFiles> {
        // `model1.srew` is not ours if there is a `model1.tra`.
        if !infix.is_empty() && self.find(&format!("{infix}.tra")).is_some() {
            return None;
        }
        let halves = suffixes.map(|suffix| self.find(&format!("{infix}{suffix}")));
        halves.iter().any(Option::is_some).then(|| RewardFiles { name: name.to_owned(), halves })
    }

    fn find_rewards(&self) -> Result<Vec<RewardFiles>> {
        let [prism, storm, _] = REWARD_SUFFIXES;
        let mut found: Vec<_> =
            (1..).map_while(|number: usize| self.find_structure(&number.to_string(), prism, "")).collect();
        if !found.is_empty() && self.find_structure("", prism, "").is_some() {
            let cause =
                "reward files with and without a number lie beside it: remove or name those that are meant";
            return Err(Error::argument(cause).in_file(self.main));
        }
        found.extend(REWARD_SUFFIXES.iter().filter_map(|&suffixes| self.find_structure("", suffixes, "")));
        let names = self.storm_reward_names(storm);
        found.extend(names.iter().filter_map(|name| self.find_structure(&format!(".{name}"), storm, name)));
        Ok(found)
    }

    /// The names in `stem.name.state.rew` and `stem.name.trans.rew`.
    fn storm_reward_names(&self, suffixes: [&str; 2]) -> BTreeSet<String> {
        let folder = self.stem.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let prefix = format!("{}.", self.stem.file_name().unwrap_or_default().to_string_lossy());
        let name_in = |entry: std::fs::DirEntry| {
            let file = entry.file_name().into_string().ok()?;
            let rest = file.strip_prefix(&prefix)?;
            let (name, _) = suffixes.iter().find_map(|suffix| rest.split_once(suffix))?;
            (!name.contains('.')).then(|| name.to_owned())
        };
        folder.read_dir().into_iter().flatten().flatten().filter_map(name_in).collect()
    }
}
