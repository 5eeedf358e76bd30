//! The shape of a sheet as a graph of members.

/// For each member, the first member that links lead to from it.
pub(super) fn parts(count: usize, links: &[[usize; 2]]) -> Vec<usize> {
    let mut part: Vec<_> = (0..count).collect();
    for link in links {
        let [a, b] = link.map(|mut k| {
            while part[k] != k {
                (part[k], k) = (part[part[k]], part[k]);
            }
            k
        });
        part[a.max(b)] = a.min(b);
    }
    (0..count).for_each(|k| part[k] = part[part[k]]);
    part
}

/// The links as runs of members from fork to fork. A loop ends with the member it starts with.
pub(super) fn chains(count: usize, links: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for &[a, b] in links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let is_fork: Vec<_> = neighbours.iter().map(|all| all.len() != 2).collect();
    let mut chains = Vec::new();
    for first in (0..count).filter(|&k| is_fork[k]).chain(0..count) {
        while !neighbours[first].is_empty() {
            let (mut chain, mut last) = (vec![first], first);
            while let Some(next) = neighbours[last].pop() {
                neighbours[next].retain(|&k| k != last);
                chain.push(next);
                last = next;
                if is_fork[next] {
                    break;
                }
            }
            chains.push(chain);
        }
    }
    chains
}
