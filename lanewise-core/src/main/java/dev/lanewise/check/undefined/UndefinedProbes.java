package dev.lanewise.check.undefined;

import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.bounds.BoundsCheck;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Printf;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each value that may be undefined a {@link Shadow}, computed by plain instructions beside it, and tests the shadow
 * where the value decides something. Where nothing can be undefined, it adds nothing.
 */
final class UndefinedProbes extends Rewriter {
    private final MemoryAccesses accesses;
    private final Definedness definedness;
    private final UndefinedOrigins origins;
    private final ShadowMemories memories;
    private final LanePropagation lanes;

    /** By the original's values. */
    private final Map<Value, Shadow> shadows = new HashMap<>();

    /** Within a {@linkplain Definedness#isSelection selection}, the number of what has chosen the way so far. */
    private @Nullable Value choice;

    /** The temporaries that pass parameters, by their origins. */
    private final Map<Origin, Memory> parameters = new HashMap<>();

    private int loopDepth;

    private UndefinedProbes(
            Program program, boolean helpers, UndefinedOrigins origins, OutputWrites writes, Set<Integer> initialized) {
        this.accesses = new MemoryAccesses(program, false);
        this.definedness = new Definedness(program, accesses, helpers, initialized);
        this.origins = origins;
        program.memories().stream()
                .filter(Memory::parameter)
                .forEach(memory -> parameters.put(memory.origin(), memory));
        this.memories = new ShadowMemories(out, program, definedness, origins, writes);
        this.lanes = new LanePropagation(out, origins, helpers);
    }

    static Program apply(
            Program program, boolean helpers, UndefinedOrigins origins, OutputWrites writes, Set<Integer> initialized) {
        UndefinedProbes pass = new UndefinedProbes(program, helpers, origins, writes, initialized);
        List<Node> body = pass.rewrite(program).body();
        return new Program(pass.memories.all(), body, program.workgroup(), program.origin());
    }

    private Shadow shadow(Value original) {
        return shadows.getOrDefault(original, Shadow.DEFINED);
    }

    private List<Shadow> shadows(List<Value> originals) {
        List<Shadow> all = new ArrayList<>(originals.size());
        originals.forEach(original -> all.add(shadow(original)));
        return all;
    }

    private Value either(List<Value> originals) {
        Value number = Constant.ZERO;
        for (Value original : originals) {
            number = Shadow.either(out, number, shadow(original).number());
        }
        return number;
    }

    @Override
    protected void instruction(Instruction in) {
        List<Value> operands = map(in.operands());
        MemoryAccess access = accesses.of(in);
        switch (in.operation()) {
            case UndefinedProbe.Mark mark -> {
                shadows.put(
                        in.result(),
                        Marks.apply(out, origins.add(mark.reason(), in.origin()), operands, shadow(in.operand(0))));
                bind(in.result(), operands.getFirst());
                return;
            }
            case Probe _ -> {}
            case Op op -> shadows.put(in.result(), Propagation.of(out, op, operands, shadows(in.operands())));
            case Operation.Undefined undefined -> {
                Origin origin = in.origin();
                define(in, Constant.i32(origins.addVariable(undefined.cause(), origin, parameters.get(origin))));
            }
            case Operation.Declare _ -> memories.declare(((Constant) in.operand(0)).asInt(), loopDepth > 0);
            case MatrixOperation.MultiplyAdd product -> {
                List<? extends Value> numbers = MatrixPropagation.of(out, product, operands, shadows(in.operands()));
                for (int n = 0; n < numbers.size(); n++) {
                    shadows.put(in.results().get(n), Shadow.whole(numbers.get(n)));
                }
            }
            case Subgroup subgroup -> {
                List<Shadow> results = lanes.of(subgroup, operands, shadows(in.operands()));
                for (int n = 0; n < results.size(); n++) {
                    shadows.put(in.results().get(n), results.get(n));
                }
            }
            case Operation _ when access != null -> access(access);
            case Derivative derivative -> define(in, lanes.derivative(derivative.name(), either(in.operands())));
            case ImageOperation image
            when image.needsDerivatives() -> {
                int first = ImageOperation.Sampled.COORDINATES;
                Value level = lanes.derivative("", either(in.operands().subList(first, first + 3)));
                define(in, Shadow.either(out, level, either(in.operands())));
            }
            case Printf _ -> {}
            case Operation other when other.effect() == Effect.WRITES -> use(either(in.operands()), "is passed on");
            default -> define(in, either(in.operands()));
        }
        copy(in, operands);
    }

    private void define(Instruction instruction, Value number) {
        instruction.results().forEach(result -> shadows.put(result, Shadow.whole(number)));
    }

    private void access(MemoryAccess access) {
        Instruction in = access.instruction();
        use(either(access.address()), UndefinedProbe.Use.ADDRESS);
        List<Value> given =
                in.operands().subList(access.address().size(), in.operands().size());
        if (definedness.follows(access) && in.operation() instanceof Operation.Access operation) {
            own(access, operation);
            Memory memory = accesses.memory(access);
            if (memory != null && access.writes()) {
                boolean replaces = access.op() == AtomicOp.STORE || access.op() == AtomicOp.EXCHANGE;
                origins.addWrite(memory, in.origin(), !replaces);
            }
            if (memory != null && memory.space() == Memory.Simple.WORKGROUP_INTERFACE) {
                Value number = either(given);
                if (!number.equals(Constant.ZERO)) {
                    out.effect(
                            new UndefinedProbe.InterfaceUse(access.variable(), operation.unit()),
                            out.op(Op.INE, number, Constant.ZERO),
                            number,
                            map(in.operand(1)));
                }
            }
        } else if (in.operation() instanceof ImageOperation.Write) {
            for (int n = 0; n < given.size(); n++) {
                Shadow component = shadow(given.get(n));
                if (!component.isDefined()) {
                    out.effect(
                            new UndefinedProbe.TexelUse(n),
                            component.undefined(out),
                            component.number(),
                            map(in.operand(0)));
                }
            }
        } else if (accesses.onDevice(access) && (access.isTexel() || access.variable() != MemoryAccess.UNKNOWN)) {
            use(stored(access, given), access.isTexel() ? "is stored to an image" : "is stored to a buffer");
            define(in, Shadow.either(out, missed(access), access.atomic() ? lanes.atomic() : Constant.ZERO));
        }
    }

    /** Outside its image a write is dropped, and a read is harmless but gives an undefined value. */
    private Value missed(MemoryAccess access) {
        if (definedness.mayStray(access) && access.instruction().operation() instanceof Operation.Load load) {
            return strayed(access.instruction(), load);
        }
        if (!(access.instruction().operation() instanceof ImageOperation image)) {
            return Constant.ZERO;
        }
        int number =
                origins.add(UndefinedOrigins.Sort.TEXEL, "", out.origin(), 0).base();
        Probe probe = new UndefinedProbe.Misses(image.type(), number);
        Value misses =
                out.values(probe, List.of(Type.BOOL), map(access.address())).getFirst();
        return out.select(misses, Constant.i32(number), Constant.ZERO);
    }

    /** A helper at the edge of a primitive often loads outside a buffer. That matters once another lane takes the value. */
    private Value strayed(Instruction in, Operation.Load load) {
        int number = origins.add(UndefinedOrigins.Sort.HELPER_LOAD, "", out.origin(), 0)
                .base();
        Value outside = BoundsCheck.outside(out, load, map(in.operand(0)), map(in.operand(1)));
        Value helper = out.value(Operation.Helper.IS_HELPER, Type.BOOL);
        return out.select(out.op(Op.BAND, outside, helper), Constant.i32(number), Constant.ZERO);
    }

    /** Returns the number of what an access hands to a buffer or an image. A narrow store takes only the low bits. */
    private Value stored(MemoryAccess access, List<Value> given) {
        Value mask = given.isEmpty() ? null : shadow(access.operand()).mask();
        if (mask != null && access.instruction().operation() instanceof Operation.Store store && store.width() < 4) {
            Value low = out.op(Op.IAND, mask, Constant.i32((1 << (8 * store.width())) - 1));
            return Shadow.partial(out, either(given), low).number();
        }
        return either(given);
    }

    private void own(MemoryAccess access, Operation.Access operation) {
        Instruction in = access.instruction();
        Value index = map(in.operand(1));
        if (!in.results().isEmpty()) {
            shadows.put(
                    in.result(),
                    memories.load(access.variable(), operation, in.result().type(), index));
        }
        if (operation instanceof Operation.Store) {
            memories.store(access.variable(), operation, access.operand().type(), index, shadow(access.operand()));
        } else if (operation instanceof Operation.Atomic atomic && access.writes()) {
            memories.update(access.variable(), atomic, index, map(access.operand()), shadow(access.operand()));
        }
    }

    private void use(Value number, String how) {
        if (!number.equals(Constant.ZERO)) {
            out.effect(new UndefinedProbe.Use(how), out.op(Op.INE, number, Constant.ZERO), number);
        }
    }

    /** Where a branch only chooses between values, as {@code ?:} does, an undefined condition makes them undefined. */
    @Override
    protected void branch(Node.If branch) {
        out.at(branch.origin());
        Value number = shadow(branch.condition()).number();
        if (choice != null) {
            choice = Shadow.either(out, choice, number);
        } else if (!definedness.isIdle(branch)) {
            use(number, "decides a branch");
        }
        super.branch(branch);
    }

    @Override
    protected List<Node> arm(List<Node> nodes) {
        Value before = choice;
        List<Node> copy = super.arm(nodes);
        choice = before;
        return copy;
    }

    @Override
    protected void block(Node.Block block) {
        Label label = block.label();
        Value outer = choice;
        choice = outer == null && definedness.isSelection(label) ? Constant.ZERO : outer;
        open(label, withShadows(label.parameters()));
        List<? extends Value> results = close(label, label.parameters(), out.nested(() -> body(block.body())));
        bindShadows(label.parameters(), results);
        choice = outer;
    }

    @Override
    protected void jump(Node.Jump jump) {
        out.at(jump.origin());
        jumpTo(jump.target(), arguments(jump.arguments(), jump.target().parameters()), jump.origin());
    }

    @Override
    protected void loop(Node.Loop loop) {
        List<Value> initial = arguments(loop.initial(), loop.parameters());
        List<Temp> parameters = withShadows(loop.parameters());
        bindShadows(loop.parameters(), parameters);
        loopDepth++;
        repeat(loop, parameters, initial, () -> arguments(loop.next(), loop.parameters()));
        loopDepth--;
    }

    /** Returns new parameters: the originals', and then a number and perhaps a mask for each that needs them. */
    private List<Temp> withShadows(List<Temp> originals) {
        List<Temp> parameters = renew(originals);
        for (Temp original : originals) {
            for (int n = 0; n < definedness.of(original); n++) {
                parameters.add(new Temp(n == 0 ? Type.I32 : Shadow.maskType(original.type())));
            }
        }
        return parameters;
    }

    private void bindShadows(List<Temp> originals, List<? extends Value> parameters) {
        int at = originals.size();
        for (Temp original : originals) {
            int level = definedness.of(original);
            if (level != Definedness.DEFINED) {
                shadows.put(
                        original,
                        new Shadow(parameters.get(at), level == Definedness.PARTIAL ? parameters.get(at + 1) : null));
            }
            at += level;
        }
    }

    private List<Value> arguments(List<Value> originals, List<Temp> parameters) {
        List<Value> arguments = map(originals);
        for (int n = 0; n < parameters.size(); n++) {
            int level = definedness.of(parameters.get(n));
            Shadow shadow = shadow(originals.get(n));
            if (choice != null && !choice.equals(Constant.ZERO)) {
                shadow = Shadow.whole(Shadow.either(out, shadow.number(), choice));
            }
            if (level != Definedness.DEFINED) {
                arguments.add(shadow.number());
            }
            if (level == Definedness.PARTIAL) {
                arguments.add(shadow.bits(out, parameters.get(n).type()));
            }
        }
        return arguments;
    }
}
