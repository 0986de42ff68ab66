package dev.lanewise.check.footprint;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a shader may do to device memory.
 *
 * @param narrowlyWritten those of which it may write part of a word
 * @param steering those whose contents may decide a branch, or where a buffer is read
 */
public record ShaderUses(
        Set<Variable> read, Set<Variable> written, Set<Variable> narrowlyWritten, Set<Variable> steering) {
    public static ShaderUses of(Lowered shader) {
        Program program = shader.program();
        MemoryAccesses accesses = new MemoryAccesses(program, false);
        ShaderUses uses = new ShaderUses(new LinkedHashSet<>(), new HashSet<>(), new HashSet<>(), new HashSet<>());
        Sources sources = new Sources(program, accesses);
        Nodes.forEach(program.body(), node -> {
            sources.add(node);
            Variable variable = node instanceof Instruction in ? Variable.of(in, program, accesses) : null;
            if (variable != null && node instanceof Instruction in) {
                MemoryAccess access = accesses.of(in);
                if (Touches.reads(access)) {
                    uses.read.add(variable);
                }
                if (access != null && access.writes()) {
                    uses.written.add(variable);
                    if (!(in.operation() instanceof Operation.Access operation) || operation.width() < 4) {
                        uses.narrowlyWritten.add(variable);
                    }
                }
            }
        });
        sources.follow(uses.steering);
        return uses;
    }

    /** Follows values back to the device memory that they come from, through the shader's own variables. */
    private static final class Sources {
        private final Program program;
        private final MemoryAccesses accesses;
        private final Map<Temp, List<Value>> arguments = new HashMap<>();

        /** By the index of a memory, what is stored to it and where. */
        private final Map<Integer, List<Value>> stored = new HashMap<>();

        private final List<Value> pending = new ArrayList<>();

        Sources(Program program, MemoryAccesses accesses) {
            this.program = program;
            this.accesses = accesses;
        }

        void add(Node node) {
            switch (node) {
                case Node.If branch -> pending.add(branch.condition());
                case Node.Jump jump -> pass(jump.target().parameters(), jump.arguments());
                case Node.Loop loop -> {
                    pass(loop.parameters(), loop.initial());
                    pass(loop.parameters(), loop.next());
                }
                case Instruction in
                when in.operation() instanceof Operation.Access -> {
                    if (Variable.of(in, program, accesses) != null && !(in.operation() instanceof Operation.Store)) {
                        pending.addAll(in.operands().subList(0, 2));
                    }
                    if (!(in.operation() instanceof Operation.Load)) {
                        stored.computeIfAbsent(accesses.variable(in), _ -> new ArrayList<>())
                                .addAll(in.operands());
                    }
                }
                default -> {}
            }
        }

        private void pass(List<Temp> parameters, List<Value> values) {
            for (int n = 0; n < parameters.size(); n++) {
                arguments
                        .computeIfAbsent(parameters.get(n), _ -> new ArrayList<>())
                        .add(values.get(n));
            }
        }

        void follow(Set<Variable> reached) {
            Set<Temp> seen = new HashSet<>();
            while (!pending.isEmpty()) {
                if (pending.removeLast() instanceof Temp temp && seen.add(temp)) {
                    Instruction definition = temp.definition();
                    pending.addAll(
                            definition == null ? arguments.getOrDefault(temp, List.of()) : definition.operands());
                    if (definition != null) {
                        followMemory(definition, reached);
                    }
                }
            }
        }

        private void followMemory(Instruction in, Set<Variable> reached) {
            Variable variable = Variable.of(in, program, accesses);
            if (variable != null) {
                reached.add(variable);
            } else if (in.operation() instanceof Operation.Access) {
                for (int memory : List.of(accesses.variable(in), MemoryAccess.UNKNOWN)) {
                    List<Value> values = stored.remove(memory);
                    pending.addAll(values == null ? List.of() : values);
                }
            }
        }
    }
}
