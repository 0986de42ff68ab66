package dev.lanewise.check.proof;

import dev.lanewise.check.Command;
import dev.lanewise.device.Reconvergence;
import java.util.Set;

/**
 * What holds of a dispatch, whatever its storage buffers and images contain. Both sets have {@linkplain
 * MemoryAccess#variable variables}.
 *
 * @param raceFree those whose accesses do not race with each other
 * @param initialized those whose every read follows a write
 */
public record Proof(Set<Integer> raceFree, Set<Integer> initialized) {
    public static final Proof NONE = new Proof(Set.of(), Set.of());

    /** Smaller dispatches are checked sooner than they are proven. */
    private static final int LEAST_WORKGROUPS = 16;

    private static final int LEAST_INVOCATIONS = 4096;

    /** Returns what can be proven of a command, if that is likely to save time. */
    public static Proof of(Command command) {
        Command.Dispatch dispatch = command.dispatch();
        if (dispatch == null
                || dispatch.grid().naming() != null
                || dispatch.device().reconvergence() != Reconvergence.MAXIMAL) {
            return NONE;
        }
        long workgroups = dispatch.grid().count().volume();
        if (workgroups < LEAST_WORKGROUPS
                || workgroups * dispatch.shader().workgroupSize().volume() < LEAST_INVOCATIONS) {
            return NONE;
        }
        return command.analysis(dispatch.shader(), Prover.class, Prover::new).prove(dispatch, command.bindings());
    }
}
