package dev.lanewise.opt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What each pass does to a small program, and what it must leave. That results stay the same is the engine's test. */
class PassesTest {
    private static final Target TARGET = new Target() {};
    private static final Constant BUFFER = Constant.i32(0);
    private static final Constant PRIVATE = Constant.i32(1);
    private static final Operation.Load LOAD = new Operation.Load(4, Coherence.PLAIN);
    private static final Operation.Store STORE = new Operation.Store(4, Coherence.PLAIN);

    private final Builder out = new Builder();
    private final Value fixed = out.value(new Input.Parameter(0, Rate.FIXED), Type.I32);
    private final Value uniform = out.value(new Input.Parameter(1, Rate.UNIFORM), Type.I32);
    private final Value pattern = out.value(new Input.Parameter(2, Rate.PATTERN), Type.I32);
    private final Value varying = out.value(new Input.Parameter(3, Rate.VARYING), Type.I32);

    @Test
    void promotionTurnsVariablesIntoValuesButLeavesIndexedArrays() {
        out.effect(STORE, PRIVATE, k(0), varying);
        out.branch(isSmall(varying), () -> out.effect(STORE, PRIVATE, k(0), uniform), () -> {});
        out.effect(STORE, BUFFER, pattern, load(PRIVATE, k(0)));
        assertEquals(1, count(DeadCode.apply(Promotion.apply(program(), false)), Operation.Access.class));

        out.effect(STORE, BUFFER, pattern, load(PRIVATE, varying));
        assertEquals(6, count(DeadCode.apply(Promotion.apply(program(), false)), Operation.Access.class));
    }

    @Test
    void deadCodeDropsUnusedLoadsButKeepsAtomics() {
        out.op(Op.IMUL, load(BUFFER, varying), varying);
        out.value(new Operation.Atomic(AtomicOp.ADD, 4, 1, 0), Type.I32, BUFFER, k(0), k(1));
        List<Instruction> left = Nodes.instructions(DeadCode.apply(program()).body());
        assertEquals(1, left.size());
        assertTrue(left.getFirst().operation() instanceof Operation.Atomic);
    }

    @Test
    void unrollingWritesOutAShortConstantLoop() {
        countTo(k(5), i -> out.effect(STORE, BUFFER, i, varying));
        Program unrolled = Unrolling.apply(program());
        assertEquals(List.of(), nodes(unrolled, Node.Loop.class));
        assertEquals(
                List.of(k(0), k(1), k(2), k(3), k(4)),
                instructions(unrolled, Operation.Store.class).stream()
                        .map(store -> store.operand(1))
                        .toList());
    }

    @Test
    void unrollingLeavesLongLoopsAndThoseOfUnknownLength() {
        countTo(k(100_000), i -> out.effect(STORE, BUFFER, i, varying));
        countTo(fixed, i -> out.effect(STORE, BUFFER, i, varying));
        assertNull(Unrolling.apply(program()));
    }

    @Test
    void longWorkOnTheWayOutOfALoopSinksBehindIt() {
        Label done = new Label(List.of(new Temp(Type.I32)));
        out.block(
                done,
                () -> loop(i -> {
                    out.branch(
                            out.op(Op.IEQ, i, varying),
                            () -> {
                                Value work = i;
                                for (int n = 0; n < 100; n++) {
                                    work = out.op(Op.IMULHI_U, work, varying);
                                }
                                out.jump(done, work);
                            },
                            () -> {});
                    return out.op(Op.IADD, i, k(1));
                }));
        out.effect(STORE, BUFFER, pattern, done.parameters().getFirst());
        Program sunk = LoopExitSinking.apply(program());
        assertNotNull(sunk);
        assertEquals(100, operations(sunk.body(), Op.IMULHI_U));
        assertEquals(0, operations(nodes(sunk, Node.Loop.class).getFirst().body(), Op.IMULHI_U));
    }

    @Test
    void legalizationSplitsWideAccessesAndExpandsFunctions() {
        Value wide = out.value(new Operation.Load(8, Coherence.PLAIN), Type.F64, BUFFER, varying);
        out.effect(STORE, BUFFER, pattern, out.op(Op.FSIN, out.op(Op.D_TO_F, wide)));
        Program legal = new Legalization(TARGET).rewrite(program());
        assertEquals(
                List.of(LOAD, LOAD),
                instructions(legal, Operation.Load.class).stream()
                        .map(Instruction::operation)
                        .toList());
        assertEquals(0, operations(legal.body(), Op.FSIN));
        assertEquals(
                Type.I32,
                instructions(legal, Operation.Store.class).getFirst().operand(2).type());
    }

    @Test
    void ifConversionSelectsBetweenShortArmsEvenWithALoad() {
        choose(() -> load(BUFFER, varying));
        Program converted = new IfConversion(new Rates(program(), TARGET)).rewrite(program());
        assertEquals(List.of(), nodes(converted, Node.If.class));
        assertEquals(1, operations(converted.body(), Op.ISELECT));
    }

    @Test
    void ifConversionLeavesAnArmThatStores() {
        choose(() -> {
            out.effect(STORE, BUFFER, varying, uniform);
            return uniform;
        });
        assertEquals(
                1,
                nodes(new IfConversion(new Rates(program(), TARGET)).rewrite(program()), Node.If.class)
                        .size());
    }

    @Test
    void addressingGivesNeighboursOnePerLanePartAndConstantsApart() {
        Value row = out.op(Op.IADD, varying, uniform);
        for (int n = 1; n <= 2; n++) {
            out.effect(STORE, BUFFER, out.op(Op.IMUL, out.op(Op.IADD, row, k(n)), k(4)), k(0));
        }
        Program addressed = new Addressing(new Rates(program(), TARGET)).rewrite(program());
        List<Instruction> stores = instructions(addressed, Operation.Store.class);
        Instruction first = Nodes.defined(stores.get(0).operand(3), Op.IADD);
        Instruction second = Nodes.defined(stores.get(1).operand(3), Op.IADD);
        assertSame(stores.get(0).operand(1), stores.get(1).operand(1));
        assertSame(first.operand(0), second.operand(0));
        assertEquals(List.of(k(4), k(8)), List.of(first.operand(1), second.operand(1)));
        assertEquals(Rate.UNIFORM, new Rates(addressed, TARGET).of(first.operand(0)));
    }

    @Test
    void divisionByAUniformIsExactWithoutDividingAnyLane() {
        int[] edges = {0, 1, 2, 3, 7, 641, -1, -2, -7, Integer.MAX_VALUE, Integer.MIN_VALUE};
        for (int a : edges) {
            for (int b : edges) {
                assertEquals(k(b == 0 ? -1 : a / b), Division.byUniform(out, Op.IDIV_S, k(a), k(b)));
                assertEquals(
                        k(b == 0 ? -1 : Integer.remainderUnsigned(a, b)),
                        Division.byUniform(out, Op.IREM_U, k(a), k(b)));
            }
        }
        Division.byUniform(out, Op.IDIV_U, varying, uniform);
        assertEquals(0, operations(out.nodes(), Op.IDIV_U));
    }

    @Test
    void schedulingMovesWorkToThePrologueAndOutOfLoops() {
        countTo(fixed, i -> {
            Value invariant = out.op(Op.IXOR, out.op(Op.IMULHI_S, pattern, fixed), varying);
            out.effect(STORE, BUFFER, i, invariant);
        });
        Prepared prepared = Scheduling.apply(program(), new Rates(program(), TARGET));
        assertEquals(1, operations(prepared.prologue(), Op.IMULHI_S));
        assertEquals(1, operations(prepared.program().body(), Op.IXOR));
        assertEquals(
                0,
                operations(nodes(prepared.program(), Node.Loop.class).getFirst().body(), Op.IXOR));
    }

    @Test
    void aUniformCounterVariesOnceLanesHaveLeftItsLoopApart() {
        Label done = new Label(List.of(new Temp(Type.I32)));
        out.block(
                done,
                () -> loop(i -> {
                    out.branch(out.op(Op.IEQ, i, varying), () -> out.jump(done, i), () -> {});
                    return out.op(Op.IADD, i, k(1));
                }));
        Rates rates = new Rates(program(), TARGET);
        assertEquals(
                Rate.UNIFORM,
                rates.of(nodes(program(), Node.Loop.class)
                        .getFirst()
                        .parameters()
                        .getFirst()));
        assertEquals(Rate.VARYING, rates.of(done.parameters().getFirst()));
        assertTrue(rates.divergent(done));
    }

    @Test
    void aLoopMayWaitOnAPlainLoadOnlyOfOnePlaceThatIsWritten() {
        for (boolean moves : List.of(false, true)) {
            countTo(fixed, i -> out.branch(isSmall(load(BUFFER, moves ? i : uniform)), out::exit, () -> {}));
        }
        List<Node.Loop> loops = nodes(program(), Node.Loop.class);
        assertFalse(new Polling(program()).mayWait(loops.get(0)));
        out.effect(STORE, BUFFER, varying, k(1));
        assertTrue(new Polling(program()).mayWait(loops.get(0)));
        assertFalse(new Polling(program()).polls(loops.get(0)));
        assertFalse(new Polling(program()).mayWait(loops.get(1)));
    }

    private void choose(Supplier<Value> arm) {
        Label join = new Label(List.of(new Temp(Type.I32)));
        out.block(join, () -> {
            out.branch(isSmall(varying), () -> out.jump(join, arm.get()), () -> {});
            out.jump(join, pattern);
        });
        out.effect(STORE, BUFFER, pattern, join.parameters().getFirst());
    }

    private void countTo(Value limit, Consumer<Value> body) {
        Label done = new Label();
        out.block(
                done,
                () -> loop(i -> {
                    out.branch(out.op(Op.ILE_S, limit, i), () -> out.jump(done), () -> {});
                    body.accept(i);
                    return out.op(Op.IADD, i, k(1));
                }));
    }

    private void loop(UnaryOperator<Value> step) {
        Temp counter = new Temp(Type.I32);
        List<Value> next = new ArrayList<>();
        List<Node> body = out.nested(() -> next.add(step.apply(counter)));
        out.add(new Node.Loop(List.of(counter), List.of(k(0)), body, next, Origin.NONE));
    }

    private Value isSmall(Value value) {
        return out.op(Op.ILT_U, value, k(9));
    }

    private Value load(Constant memory, Value index) {
        return out.value(LOAD, Type.I32, memory, index);
    }

    private static Constant k(int value) {
        return Constant.i32(value);
    }

    private Program program() {
        Shape word = new Shape.Scalar(Shape.Numeric.UNSIGNED, 32);
        List<Memory> memories = Stream.<Memory.Space>of(new Memory.Buffer(0, 0, 1, false, false), Memory.Simple.PRIVATE)
                .map(space -> new Memory(space, "", word, 16, Origin.NONE))
                .toList();
        return new Program(memories, out.nodes(), Workgroup.NONE, Origin.NONE);
    }

    private static <T extends Node> List<T> nodes(Program program, Class<T> kind) {
        List<Node> all = new ArrayList<>();
        Nodes.forEach(program.body(), all::add);
        return all.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private static List<Instruction> instructions(Program program, Class<? extends Operation> kind) {
        return Nodes.instructions(program.body()).stream()
                .filter(each -> kind.isInstance(each.operation()))
                .toList();
    }

    private static int count(Program program, Class<? extends Operation> kind) {
        return instructions(program, kind).size();
    }

    private static long operations(List<Node> body, Op op) {
        return Nodes.instructions(body).stream()
                .filter(each -> each.operation() == op)
                .count();
    }
}
