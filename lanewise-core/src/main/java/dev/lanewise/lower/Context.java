package dev.lanewise.lower;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.memory.Descriptors;
import dev.lanewise.lower.memory.Memories;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.lower.memory.Scratch;
import dev.lanewise.lower.memory.Tables;
import dev.lanewise.lower.memory.Variables;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.subgroup.CooperativeMatrices;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one lowering: what each id stands for, and the builder that takes the nodes. */
public final class Context {
    /** A body that is being built, or has been. */
    private static final class Scope {
        boolean open = true;
    }

    /** An id's meaning, as scalars or as a pointer. */
    private record Definition(Value[] values, @Nullable Pointer pointer, Scope scope) {}

    private static final Value[] NOTHING = {};

    private final SpirvModule module;
    private final EntryPoint entryPoint;
    private final @Nullable Definition[] definitions;
    private final Builder prologue = new Builder();
    private final Builder main = new Builder();
    private final Scope outermost = new Scope();
    private final TypeLayouts layouts = new TypeLayouts(this);
    private final Memories memories = new Memories(this);
    private final Scratch scratch = new Scratch(this);
    private final Descriptors descriptors = new Descriptors(this);
    private final Tables tables = new Tables(this);
    private final Variables variables = new Variables(this);
    private final CooperativeMatrices matrices;
    private Builder builder = prologue;
    private Scope scope = outermost;
    private SpirvInstruction current;
    private long work;
    private int spliced;

    Context(SpirvModule module, EntryPoint entryPoint, MatrixTarget target) {
        this.module = module;
        this.entryPoint = entryPoint;
        this.definitions = new Definition[module.instructions().size()];
        this.current = entryPoint.source();
        this.matrices = new CooperativeMatrices(this, target);
    }

    public SpirvModule module() {
        return module;
    }

    public EntryPoint entryPoint() {
        return entryPoint;
    }

    public Builder builder() {
        return builder;
    }

    public TypeLayouts layouts() {
        return layouts;
    }

    public Memories memories() {
        return memories;
    }

    public Scratch scratch() {
        return scratch;
    }

    public Descriptors descriptors() {
        return descriptors;
    }

    public Tables tables() {
        return tables;
    }

    public CooperativeMatrices matrices() {
        return matrices;
    }

    public Variables variables() {
        return variables;
    }

    /** Makes an instruction the origin of the nodes, and the subject of the errors, that follow. */
    public void at(SpirvInstruction in) {
        current = in;
        builder.at(originOf(in));
        spend(1);
    }

    public Origin originOf(SpirvInstruction in) {
        return new Origin(module.location(in), in.index());
    }

    /** Counts steps against the limits. */
    public void spend(long steps) {
        work += steps;
        if (work > Limits.MAX_WORK || main.size() + prologue.size() - spliced > Limits.MAX_OPERATIONS) {
            throw overLimit("the shader's size with its calls inlined", Limits.MAX_OPERATIONS + " operations");
        }
    }

    public Value op(Op op, Value... operands) {
        return builder.op(op, operands);
    }

    public Value select(Value condition, Value then, Value otherwise) {
        return builder.select(condition, then, otherwise);
    }

    /** Returns one 32-bit integer component of a built-in. */
    public Value builtIn(int builtIn, int component) {
        return builder.value(new Input.BuiltIn(builtIn, component), Type.I32);
    }

    /** Returns the scalars of an id. The caller must not change the array. */
    public Value[] values(int id) {
        Definition definition = definition(id);
        return definition.pointer != null ? pointer(id).toValues(this) : visible(definition);
    }

    /** Returns the value of an id that is one scalar. */
    public Value scalar(int id) {
        Value[] values = values(id);
        if (values.length != 1) {
            throw invalid("needs a scalar where it has %" + id);
        }
        return values[0];
    }

    /** Returns an integer of any width as an {@code I32}, read as unsigned and saturated. */
    public Value word(int id) {
        return Ints.ofValue(this, id).toWord(scalar(id), false);
    }

    /** Returns the value of an integer constant. */
    public int constant(int id) {
        return known(word(id));
    }

    /** Returns a value that must be a constant. */
    public int known(Value value) {
        if (!(value instanceof Constant constant)) {
            throw invalid("needs a constant");
        }
        return constant.asInt();
    }

    public Pointer pointer(int id) {
        Definition definition = definition(id);
        if (definition.pointer != null) {
            return definition.scope.open ? definition.pointer : definition.pointer.recalled(scratch);
        }
        if (!(module.typeOf(id) instanceof PointerType type)) {
            throw invalid("needs a pointer where it has %" + id);
        }
        return Pointer.fromValues(this, type, visible(definition));
    }

    /** Defines a result by its scalars, which must fit its type. Nobody may change the array afterwards. */
    public void define(SpirvInstruction in, Value... values) {
        if (!layouts.of(in.typeId()).holds(values)) {
            throw invalid("has operands that do not fit its result type");
        }
        defineParts(in, values);
    }

    /** Defines a result as any scalars, for a family that gives them a meaning of its own, as for a texel pointer. */
    public void defineParts(SpirvInstruction in, Value... parts) {
        spend(parts.length);
        definitions[in.index()] = new Definition(parts, null, scope);
    }

    public void define(SpirvInstruction in, Pointer pointer) {
        definitions[in.index()] = new Definition(NOTHING, pointer, scope);
    }

    /** Defines a result as the same thing as another id. */
    public void alias(SpirvInstruction in, int id) {
        definitions[in.index()] = definition(id);
    }

    public SpirvType resultType(SpirvInstruction in) {
        return module.type(in.typeId());
    }

    /** Returns how many scalars the result has. */
    public int resultCount(SpirvInstruction in) {
        return layouts.of(in.typeId()).cells().size();
    }

    /** Returns a value that SPIR-V leaves undefined. */
    public Value undefined(Type type, String cause) {
        return builder.value(new Operation.Undefined(cause), type);
    }

    /** Returns the nodes that {@code content} adds. Ids that it defines reach later code through scratch memory. */
    public List<Node> nested(Runnable content) {
        Scope outer = scope;
        Scope inner = new Scope();
        scope = inner;
        List<Node> nodes = builder.nested(content);
        inner.open = false;
        scope = outer;
        return nodes;
    }

    /** Adds nodes that {@link #nested} returned, without counting them against the limit a second time. */
    public void splice(List<Node> nodes) {
        int before = builder.size();
        for (Node node : nodes) {
            builder.add(node);
        }
        spliced += builder.size() - before;
        spend(nodes.size() / 8);
    }

    /** Adds what only observers see, which does not count against the limit on operations. */
    public void annotate(Runnable content) {
        int before = builder.size();
        content.run();
        spliced += builder.size() - before;
    }

    /** Turns from the module's constants to the entry point's own code. */
    void beginBody() {
        builder = main;
    }

    /** Returns the program's body. */
    public List<Node> finish() {
        List<Node> body = new ArrayList<>(prologue.nodes());
        body.addAll(main.nodes());
        scratch.finish(body);
        return body;
    }

    /** Returns the exception for a fault of the current instruction, whose description {@code problem} continues. */
    public LanewiseException invalid(String problem) {
        return LanewiseException.invalid(module.location(current), current + " " + problem);
    }

    public LanewiseException unsupported(String feature) {
        return LanewiseException.unsupported(module.location(current), feature);
    }

    public LanewiseException overLimit(String subject, String limit) {
        return LanewiseException.input(module.location(current), subject + " is above the limit of " + limit);
    }

    private Value[] visible(Definition definition) {
        if (definition.scope.open) {
            return definition.values;
        }
        Value[] recalled = new Value[definition.values.length];
        for (int n = 0; n < recalled.length; n++) {
            recalled[n] = scratch.recall(definition.values[n]);
        }
        spend(recalled.length);
        return recalled;
    }

    private Definition definition(int id) {
        SpirvInstruction source = module.definition(id);
        if (definitions[source.index()] == null && variables.isLazy(source)) {
            defineAtEntry(source);
        }
        Definition definition = definitions[source.index()];
        if (definition == null) {
            throw invalid("uses %" + id + " where it has no value");
        }
        return definition;
    }

    /** Lowers a global on its first use, into the code that runs before the entry point's own. */
    private void defineAtEntry(SpirvInstruction global) {
        Builder outerBuilder = builder;
        Scope outerScope = scope;
        SpirvInstruction user = current;
        Origin origin = builder.origin();
        builder = prologue;
        scope = outermost;
        at(global);
        variables.defineGlobal(global);
        builder = outerBuilder;
        scope = outerScope;
        current = user;
        builder.at(origin);
    }
}
