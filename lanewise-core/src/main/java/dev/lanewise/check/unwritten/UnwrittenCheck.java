package dev.lanewise.check.unwritten;

import dev.lanewise.check.Check;
import dev.lanewise.check.Command;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.check.footprint.FootprintCheck;
import dev.lanewise.check.footprint.ShaderUses;
import dev.lanewise.check.footprint.Variable;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Descriptor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Marks what shaders read from unwritten device memory as undefined. A command that can reach none pays nothing.
 *
 * @param suspects by execution model, the variables whose reads are tested
 */
public record UnwrittenCheck(UnwrittenMemory memory, ShaderCopies copies, Map<Integer, Set<Variable>> suspects)
        implements Check {
    /** A shader's variables that have ever been suspect. Testing them together keeps down its compilations. */
    private record Seen(Set<Variable> variables) {}

    public UnwrittenCheck(UnwrittenMemory memory, ShaderCopies copies) {
        this(memory, copies, Map.of());
    }

    @Override
    public Check forCommand(Command command) {
        Map<Integer, Set<Variable>> found = new HashMap<>();
        for (Lowered shader : command.shaders()) {
            ShaderUses uses = FootprintCheck.uses(command, shader);
            Set<Variable> seen = command.analysis(shader, Seen.class, _ -> new Seen(new HashSet<>()))
                    .variables();
            boolean any = false;
            for (Variable variable : uses.read()) {
                if (memory.find(variable.reach(shader, command.bindings())) != null) {
                    seen.add(variable);
                    any = true;
                }
            }
            if (any) {
                ByteRanges narrow = narrowlyWritten(command, shader, uses);
                Set<Variable> tested = new HashSet<>(seen);
                tested.removeIf(
                        variable -> variable.reach(shader, command.bindings()).overlaps(narrow));
                found.put(shader.stage(), tested);
            }
        }
        return found.isEmpty() ? this : new UnwrittenCheck(memory, copies, found);
    }

    /** A command's own writes are known only once it has ended, and a narrow one may leave its word as it was. */
    private static ByteRanges narrowlyWritten(Command command, Lowered shader, ShaderUses uses) {
        List<ByteRanges> reaches = new ArrayList<>();
        for (Variable variable : uses.narrowlyWritten()) {
            if (!variable.image() || hasNarrowTexels(variable.descriptor(shader, command.bindings(), 0))) {
                reaches.add(variable.reach(shader, command.bindings()));
            }
        }
        return ByteRanges.union(reaches);
    }

    private static boolean hasNarrowTexels(@Nullable Descriptor descriptor) {
        return switch (descriptor) {
            case ImageView view -> view.format().bytes() % 4 != 0;
            case TexelBuffer texels -> texels.format().bytes() % 4 != 0;
            case null, default -> true;
        };
    }

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        Set<Variable> own = suspects.get(shader.lowered().stage());
        return own == null ? program : new UnwrittenProbes(this, program, own).rewrite(program);
    }
}
