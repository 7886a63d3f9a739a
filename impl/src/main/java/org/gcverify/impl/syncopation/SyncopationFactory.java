package org.gcverify.impl.syncopation;

import org.gcverify.impl.beats.Control;
import org.gcverify.impl.machine.Blueprint;
import org.gcverify.impl.metronome.MetronomeFactory;
import org.gcverify.impl.metronome.Rule;

/** Builds a {@link Syncopation}. */
public final class SyncopationFactory implements Blueprint.Factory {
  @Override
  public Syncopation build(Blueprint blueprint) {
    Control control = blueprint.choice("control", Control.values());
    return new Syncopation(
        blueprint.bounds(),
        MetronomeFactory.layout(blueprint),
        MetronomeFactory.rules(blueprint, Rule.FILTER_OLD_OLD),
        blueprint.isOn("defragment"),
        blueprint.number("nursery-size"),
        control,
        control == Control.COLLECTION && blueprint.isOn("syncopation"));
  }
}
