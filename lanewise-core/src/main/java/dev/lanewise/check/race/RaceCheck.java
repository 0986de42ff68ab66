package dev.lanewise.check.race;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.Program;

/** Finds data races, and with them the loops that wait for another invocation. */
public record RaceCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        MemoryAccesses accesses = new MemoryAccesses(program, shader.aliased());
        Synchronization synchronization =
                Synchronization.of(program, accesses, shader.lowered().vulkanMemoryModel());
        shader.note(synchronization);
        RaceProbes probes = new RaceProbes(program, accesses, synchronization);
        Program probed = probes.rewrite(program);
        if (probes.serial()) {
            shader.requireSerial();
        }
        return probed;
    }

    @Override
    public void begin(CheckedStage stage) {
        stage.onEachRun(checked -> checked.state(RaceState.class, RaceState::new));
    }
}
