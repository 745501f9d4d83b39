//! Builds a schedule that reads like a block diagram: one named set per stage, chained in order.

use crate::Error;
use crate::clock::Clock;
use crate::scope::{Scope, Signal, Stage};
use bevy_ecs::prelude::*;
use bevy_ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy_ecs::system::ScheduleSystem;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Set {
    Stage(&'static str),
    Tap(&'static str),
}

/// An entity and the systems that step it.
pub(crate) struct Wiring<'w> {
    world: &'w mut World,
    entity: Entity,
    schedule: Schedule,
    last_set: Option<Set>,
    stages: Vec<Stage>,
}

impl<'w> Wiring<'w> {
    pub(crate) fn new(world: &'w mut World) -> Self {
        let mut schedule = Schedule::default();
        schedule.set_build_settings(ScheduleBuildSettings {
            ambiguity_detection: LogLevel::Error,
            ..ScheduleBuildSettings::default()
        });
        let entity = world.spawn_empty().id();
        Self { world, entity, schedule, last_set: None, stages: Vec::new() }
    }

    /// Adds something that stages share, such as a signal.
    pub(crate) fn share(&mut self, resource: impl Resource) -> &mut Self {
        self.world.insert_resource(resource);
        self
    }

    /// Appends a stage: its parameters and state, and the system that steps them.
    pub(crate) fn stage<M>(
        &mut self,
        name: &'static str,
        parts: impl Bundle,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.world.entity_mut(self.entity).insert(parts);
        self.append(Set::Stage(name), system)
    }

    /// Appends a stage that only some scenarios need, so that the others pay nothing for it.
    pub(crate) fn optional_stage<M>(
        &mut self,
        name: &'static str,
        parts: Option<impl Bundle>,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        match parts {
            Some(parts) => self.stage(name, parts, system),
            None => self,
        }
    }

    /// Offers the signal `S`, as it stands here, to the scope. Untapped, this adds no system.
    pub(crate) fn test_point<S: Signal>(&mut self, stage: Stage) -> &mut Self {
        self.derived_test_point(stage, S::values)
    }

    /// The same for values worked out from any resource.
    pub(crate) fn derived_test_point<S: Resource>(
        &mut self,
        stage: Stage,
        values: impl Fn(&S, &Clock) -> Vec<f64> + Send + Sync + 'static,
    ) -> &mut Self {
        self.stages.push(stage);
        if !self.world.resource::<Scope>().watches(stage.name) {
            return self;
        }
        let record = move |signal: Res<S>, clock: Res<Clock>, mut scope: ResMut<Scope>| {
            scope.record(stage.name, &clock, || values(&signal, &clock));
        };
        self.append(Set::Tap(stage.name), record)
    }

    pub(crate) fn finish(mut self) -> Result<(Schedule, Vec<Stage>), Error> {
        let built = self.schedule.initialize(self.world);
        built.map_err(|error| Error::Wiring(error.to_string(self.schedule.graph(), self.world)))?;
        Ok((self.schedule, self.stages))
    }

    fn append<M>(
        &mut self,
        set: Set,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        if let Some(last_set) = self.last_set.replace(set) {
            self.schedule.configure_sets(set.after(last_set));
        }
        self.schedule.add_systems(system.in_set(set));
        self
    }
}
