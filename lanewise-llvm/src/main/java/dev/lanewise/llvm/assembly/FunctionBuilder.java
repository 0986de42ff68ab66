package dev.lanewise.llvm.assembly;

import java.util.HashMap;
import java.util.Map;

/**
 * Appends instructions to one function. There are no phis: what differs between paths goes through a {@link #variable},
 * which LLVM turns into registers. Whatever follows a terminator without a label is unreachable.
 */
public final class FunctionBuilder {
    /** What a branch is expected to do. */
    public enum Odds {
        EVEN(""),
        LIKELY(", !prof !{!\"branch_weights\", i32 64, i32 1}"),
        UNLIKELY(", !prof !{!\"branch_weights\", i32 1, i32 2000}");

        private final String metadata;

        Odds(String metadata) {
            this.metadata = metadata;
        }
    }

    /** A place on the stack for one value. */
    public record Variable(Operand address, LlvmType type) {}

    private final ModuleBuilder module;
    private final StringBuilder allocations = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private Map<String, Operand> available = new HashMap<>();
    private int names;
    private int instructions;
    private boolean terminated;

    public FunctionBuilder(ModuleBuilder module) {
        this.module = module;
    }

    public ModuleBuilder module() {
        return module;
    }

    /** Adds the function to its module. {@code header} is what stands between {@code define} and the brace. */
    public void finish(String header) {
        if (!terminated) {
            terminate("unreachable");
        }
        module.add("define " + header + " {\n" + allocations + body + "}\n", instructions);
    }

    /** Adds an instruction that has a result. */
    public Operand value(LlvmType type, String instruction) {
        Operand result = new Operand(type, "%v" + names++);
        line().append(result.name()).append(" = ").append(instruction).append('\n');
        return result;
    }

    /** The same for one that depends on its operands alone: within a block, an equal one is not added again. */
    private Operand pure(LlvmType type, String instruction) {
        Operand known = terminated ? null : available.get(instruction);
        if (known == null) {
            known = value(type, instruction);
            available.put(instruction, known);
        }
        return known;
    }

    /** Adds an instruction without a result. */
    public void statement(String instruction) {
        line().append(instruction).append('\n');
    }

    private StringBuilder line() {
        if (terminated) {
            place(label());
        }
        instructions++;
        return body;
    }

    public Operand binary(String opcode, Operand a, Operand b) {
        return pure(a.type(), opcode + " " + a + ", " + b.name());
    }

    public Operand binary(String opcode, Operand a, long constant) {
        return binary(opcode, a, a.constant(constant));
    }

    public Operand add(Operand a, long constant) {
        return constant == 0 ? a : binary("add", a, constant);
    }

    public Operand not(Operand a) {
        return binary("xor", a, -1);
    }

    public Operand compare(String predicate, Operand a, Operand b) {
        String opcode = a.type().isFloat() ? "fcmp " : "icmp ";
        return pure(a.type().of(LlvmType.I1), opcode + predicate + " " + a + ", " + b.name());
    }

    public Operand compare(String predicate, Operand a, long constant) {
        return compare(predicate, a, a.constant(constant));
    }

    public Operand select(Operand condition, Operand then, Operand otherwise) {
        return value(then.type(), "select " + condition + ", " + then + ", " + otherwise);
    }

    /** Converts each element. */
    public Operand convert(String opcode, Operand a, LlvmType element) {
        LlvmType type = a.type().of(element);
        return type.equals(a.type()) ? a : pure(type, opcode + " " + a + " to " + type);
    }

    /** Truncates or zero-extends each element. */
    public Operand resize(Operand a, LlvmType element) {
        return convert(element.bits() < a.type().bits() ? "trunc" : "zext", a, element);
    }

    public Operand bitcast(Operand a, LlvmType type) {
        return type.equals(a.type()) ? a : pure(type, "bitcast " + a + " to " + type);
    }

    public Operand extract(Operand vector, int index) {
        return value(vector.type().times(0), "extractelement " + vector + ", i32 " + index);
    }

    public Operand splat(Operand scalar, int count) {
        LlvmType type = scalar.type().times(count);
        if (scalar.name().charAt(0) != '%') {
            return new Operand(type, "splat (" + scalar + ")");
        }
        Operand first = pure(type, "insertelement " + type.poison() + ", " + scalar + ", i32 0");
        return pure(
                type,
                "shufflevector " + first + ", " + type.poison() + ", "
                        + type.of(LlvmType.I32).constant(0));
    }

    /** Picks elements: those of {@code a} are numbered first, then those of {@code b}. */
    public Operand shuffle(Operand a, Operand b, int[] indices) {
        boolean identity = indices.length == a.type().count();
        for (int n = 0; n < indices.length; n++) {
            identity &= indices[n] == n;
        }
        return identity
                ? a
                : value(
                        a.type().times(indices.length),
                        "shufflevector " + a + ", " + b + ", " + LlvmType.I32.elements(indices));
    }

    public Operand shuffle(Operand a, int[] indices) {
        return shuffle(a, a.type().poison(), indices);
    }

    /** Returns {@code count} elements from {@code from} on. */
    public Operand slice(Operand vector, int from, int count) {
        return shuffle(vector, sequence(from, count));
    }

    /** Joins vectors of one type, and pads them to a power of two of them. */
    public Operand concatenate(Operand... parts) {
        if (parts.length == 1) {
            return parts[0];
        }
        Operand[] pairs = new Operand[(parts.length + 1) / 2];
        int[] both = sequence(0, 2 * parts[0].type().count());
        for (int n = 0; n < pairs.length; n++) {
            pairs[n] = shuffle(
                    parts[2 * n],
                    2 * n + 1 < parts.length
                            ? parts[2 * n + 1]
                            : parts[0].type().poison(),
                    both);
        }
        return concatenate(pairs);
    }

    public static int[] sequence(int from, int count) {
        int[] numbers = new int[count];
        for (int n = 0; n < count; n++) {
            numbers[n] = from + n;
        }
        return numbers;
    }

    /** Calls an intrinsic whose name is complete. */
    public Operand call(LlvmType result, String name, Operand... arguments) {
        module.declare(result, name, arguments);
        StringBuilder call = new StringBuilder("call ")
                .append(result)
                .append(" @")
                .append(name)
                .append('(');
        for (int n = 0; n < arguments.length; n++) {
            call.append(n == 0 ? "" : ", ").append(arguments[n]);
        }
        String text = call.append(')').toString();
        if (result.bits() == 0) {
            statement(text);
            return result.poison();
        }
        return value(result, text);
    }

    /** Calls an intrinsic that is overloaded on, and returns, the type of its first argument. */
    public Operand intrinsic(String name, Operand... arguments) {
        LlvmType type = arguments[0].type();
        return call(type, "llvm." + name + "." + type.suffix(), arguments);
    }

    public Operand offset(Operand address, long bytes) {
        return bytes == 0 ? address : element(address, LlvmType.I8, LlvmType.I64.constant(bytes));
    }

    /** Returns the address of an array's element, or with a vector of indices those of several. Indices are signed. */
    public Operand element(Operand address, LlvmType element, Operand index) {
        return pure(index.type().of(LlvmType.PTR), "getelementptr " + element + ", " + address + ", " + index);
    }

    public Operand load(LlvmType type, Operand address) {
        return value(type, "load " + type + ", " + address + ", align 1");
    }

    public void store(Operand value, Operand address) {
        statement("store " + value + ", " + address + ", align 1");
    }

    public Variable variable(LlvmType type) {
        Operand address = new Operand(LlvmType.PTR, "%v" + names++);
        allocations.append(address.name()).append(" = alloca ").append(type).append(", align 64\n");
        return new Variable(address, type);
    }

    public Variable variable(Operand initial) {
        Variable variable = variable(initial.type());
        set(variable, initial);
        return variable;
    }

    public Operand get(Variable variable) {
        return load(variable.type(), variable.address());
    }

    public void set(Variable variable, Operand value) {
        store(value, variable.address());
    }

    /** Returns a new label, to be {@linkplain #place placed} once. */
    public String label() {
        return "b" + names++;
    }

    /** Starts a block, into which the code before it falls. */
    public void place(String label) {
        jump(label);
        body.append(label).append(":\n");
        terminated = false;
        available = new HashMap<>();
    }

    public void jump(String label) {
        if (!terminated) {
            terminate("br label %" + label);
        }
    }

    public void branch(Operand condition, String then, String otherwise, Odds odds) {
        terminate("br " + condition + ", label %" + then + ", label %" + otherwise + odds.metadata);
    }

    /** Goes to a label if the condition holds, and else on. */
    public void jumpIf(Operand condition, String label, Odds odds) {
        String next = label();
        branch(condition, label, next, odds);
        place(next);
    }

    /** Goes on if the condition holds, and else to a label. */
    public void jumpUnless(Operand condition, String label, Odds odds) {
        String next = label();
        branch(condition, next, label, odds);
        place(next);
    }

    public void terminate(String instruction) {
        statement(instruction);
        terminated = true;
    }
}
