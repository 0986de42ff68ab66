package dev.lanewise.check.footprint;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Traces accesses for {@link ShaderAccesses}.
 *
 * @param deferred the buffers whose reads are left to an {@link AddressSlice}
 */
public record FootprintCheck(ShaderAccesses accesses, Set<Variable> deferred) implements Check {
    @Override
    public Check forCommand(Command command) {
        Command.Dispatch dispatch = command.dispatch();
        Set<Variable> later = new LinkedHashSet<>();
        if (dispatch != null && isRepeatable(command, dispatch.shader())) {
            for (Variable variable : uses(command, dispatch.shader()).read()) {
                if (isSingleBuffer(variable, dispatch.shader())) {
                    later.add(variable);
                }
            }
        }
        return new FootprintCheck(accesses, later);
    }

    public static ShaderUses uses(Command command, Lowered shader) {
        return command.analysis(shader, ShaderUses.class, ShaderUses::of);
    }

    /** A dispatch that may write what steers it would not run the same way again. */
    private static boolean isRepeatable(Command command, Lowered shader) {
        ShaderUses uses = uses(command, shader);
        if (uses.written().contains(new Variable(false, Variable.ANY))) {
            // Such a store may go to shared memory, which the slice would then lack.
            return false;
        }
        for (Variable steering : uses.steering()) {
            if (!isSingleBuffer(steering, shader)) {
                return false;
            }
            ByteRanges reach = steering.reach(shader, command.bindings());
            for (Variable written : uses.written()) {
                if (written.reach(shader, command.bindings()).overlaps(reach)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** What an array or an address can reach is too much to tell a conflict by. */
    private static boolean isSingleBuffer(Variable variable, Lowered shader) {
        return variable.space(shader) instanceof Memory.Buffer buffer && buffer.count() == 1;
    }

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return new TouchProbes(program, variable -> !deferred.contains(variable)).apply();
    }

    @Override
    public void begin(CheckedStage stage) {
        accesses.begin(stage, deferred);
    }
}
