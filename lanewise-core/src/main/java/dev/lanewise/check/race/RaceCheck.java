package dev.lanewise.check.race;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.proof.Proof;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds data races, and with them the loops that wait for another invocation.
 *
 * @param aliased the variables that share memory which is written; null if any may
 * @param raceFree the variables whose accesses have been proven not to race in this command
 */
public record RaceCheck(@Nullable Set<Aliasing.Variable> aliased, Set<Integer> raceFree) implements Check {
    /** Whether a shader has any probe of this check. */
    private record Probed(boolean any) {}

    public RaceCheck() {
        this(Set.of(), Set.of());
    }

    @Override
    public Check forCommand(Command command) {
        if (command.shaders().isEmpty()) {
            return new RaceCheck(null, Set.of());
        }
        Set<Aliasing.Variable> shared = Aliasing.of(command);
        Set<Integer> proven = Proof.of(command).raceFree();
        if (!shared.isEmpty()) {
            proven = new HashSet<>(proven);
            Lowered shader = command.shaders().getFirst();
            proven.removeIf(
                    variable -> shared.contains(Aliasing.Variable.of(shader.stage(), shader.program(), variable)));
        }
        return new RaceCheck(shared, proven);
    }

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        Lowered lowered = shader.lowered();
        MemoryAccesses accesses = new MemoryAccesses(program, variable -> isAliased(lowered, variable));
        AccessSites sites = new AccessSites(program, accesses, lowered, raceFree);
        shader.note(sites.synchronization());
        shader.note(new Probed(sites.any()));

        RaceProbes probes = new RaceProbes(accesses, sites);
        Program probed = sites.any() ? probes.rewrite(program) : program;
        if (sites.polls() || probes.serial()) {
            shader.requireSerial();
        }
        return probed;
    }

    private boolean isAliased(Lowered shader, int variable) {
        return aliased == null
                || (variable == MemoryAccess.UNKNOWN
                        ? !aliased.isEmpty()
                        : aliased.contains(Aliasing.Variable.of(shader.stage(), shader.program(), variable)));
    }

    @Override
    public void begin(CheckedStage stage) {
        // Each run must end its turn, even one that touches nothing.
        if (stage.shader().fact(Probed.class).any()) {
            stage.onEachRun(RaceState::of);
        }
        if (aliased != null
                && aliased.contains(Aliasing.Variable.ATTACHMENTS)
                && stage.shader().lowered().stage() == SpvExecutionModelFragment) {
            stage.onEachRun(checked -> checked.state(AttachmentWrites.class, AttachmentWrites::new));
        }
    }
}
