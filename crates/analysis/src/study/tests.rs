use super::*;

fn session(skin: Skin, pairs: &[(f64, Option<f64>)]) -> Session {
    Session { skin, pairs: pairs.iter().map(|&(sao2, spo2)| Pair { t_s: 0, sao2, spo2 }).collect() }
}

/// Errors of -1 and 1, 1 and 3, and 3 and 5 beside one missing reading.
fn worked_example() -> Analysis {
    Analysis::of(&[
        session(Skin::Light, &[(75.0, Some(74.0)), (95.0, Some(96.0))]),
        session(Skin::Medium, &[(80.0, Some(81.0)), (90.0, Some(93.0))]),
        session(Skin::Dark, &[(85.0, Some(88.0)), (87.0, Some(92.0)), (70.0, None)]),
    ])
}

#[test]
fn accuracy_matches_a_worked_example() {
    let Analysis { overall, decades, .. } = worked_example();
    // sqrt(46 / 6).
    assert_eq!(
        (overall.pairs, overall.missing, overall.arms, overall.bias),
        (6, 1, Some(2.7689), Some(2.0))
    );
    // Mean squares of 8 between subjects and 2 within: a variance of 2 + (8 - 2) / 2 = 5.
    assert_eq!(overall.limits_of_agreement, Some([-2.3827, 6.3827]));
    // One resample in 27 is the last subject three times, which is over 2.5 %: sqrt(34 / 2).
    assert_eq!((overall.arms_upper_95, overall.bias_interval), (Some(4.1231), Some([0.0, 4.0])));
    let counted = decades.map(|it| (it.accuracy.pairs, it.accuracy.missing, it.accuracy.arms));
    assert_eq!(counted, [(2, 1, Some(1.0)), (3, 0, Some(3.7859)), (1, 0, Some(1.0))]);
}

#[test]
fn gaps_and_missed_hypoxemia_match_a_worked_example() {
    let study = worked_example();
    let [low, high] = &study.skin_gaps;
    assert_eq!((low.bias, low.gap), ([-1.0, 1.0, 3.0].map(Some), Some(4.0)));
    assert_eq!((high.bias, high.gap), ([1.0, 3.0, 5.0].map(Some), Some(4.0)));
    assert_eq!(study.hypoxemia, Hypoxemia { samples: 5, missed: 1, unread: 1 });
    let met =
        |design: Design| design.limits(&study, false).iter().map(|it| it.met).collect::<Vec<_>>();
    assert_eq!((met(Design::Guidance2013), met(Design::Draft2025)), (vec![true], vec![false; 3]));
}

#[test]
fn a_study_without_readings_meets_nothing() {
    let study = Analysis::of(&Skin::ALL.map(|skin| session(skin, &[(80.0, None)])));
    for design in [Design::Guidance2013, Design::Draft2025] {
        assert!(
            design.layout(&study).iter().chain(&design.limits(&study, false)).all(|it| !it.met)
        );
    }
}

#[test]
fn the_recruits_fill_each_design() {
    for design in [Design::Guidance2013, Design::Draft2025] {
        let attend = |index| {
            let subject = Subject::recruit(design, 1, index);
            assert!(subject.skin.melanin_percent().contains(&subject.traits[0].1));
            let levels = subject.sao2_percent().into_iter().map(|(_, sao2)| (sao2, Some(sao2)));
            session(subject.skin, &levels.collect::<Vec<_>>().repeat(2))
        };
        let sessions: Vec<_> = (0..design.subjects()).map(attend).collect();
        let layout = design.layout(&Analysis::of(&sessions));
        assert!(layout.iter().all(|it| it.met), "{layout:?}");
    }
}
