package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Access;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Replaces the image operations that it can, and leaves the rest to their handlers. */
final class ImageInlining extends Rewriter {
    /** No program has this set. Binding 0 is the table of sizes, and each image's texels follow. */
    static final int SET = -2;

    /** Past this many nodes, compiling would take longer than it saves. */
    private static final int MAX_NODES = 30_000;

    private static final Shape WORDS =
            new Shape.Sequence(Shape.Form.ARRAY, new Shape.Scalar(Shape.Numeric.UNSIGNED, 32), 0, 4);

    private final List<Integer> handles;
    private final List<DescriptorState> states;

    /** The index of the first memory that is added: the sRGB table, which the bindings of {@link #SET} follow. */
    private final int added;

    private ImageInlining(List<Integer> handles, List<DescriptorState> states, int added) {
        this.handles = handles;
        this.states = states;
        this.added = added;
    }

    /** {@code states} has an element for each of the {@code handles}, of which the {@code written} are storage images. */
    static Program apply(Program program, List<Integer> handles, Set<Integer> written, List<DescriptorState> states) {
        List<Memory> memories = new ArrayList<>(program.memories());
        memories.add(new Memory(TexelCode.srgbTable(), "", WORDS, 4 * 256, program.origin()));
        for (int binding = 0; binding <= handles.size(); binding++) {
            boolean readOnly = binding == 0 || !written.contains(handles.get(binding - 1));
            memories.add(
                    new Memory(new Memory.Buffer(SET, binding, 1, false, readOnly), "", WORDS, 0, program.origin()));
        }
        return new ImageInlining(handles, states, program.memories().size())
                .rewrite(new Program(memories, program.body(), program.workgroup(), program.origin()));
    }

    @Override
    protected void instruction(Instruction instruction) {
        List<Value> operands = map(instruction.operands());
        List<Value> results = instruction.operation() instanceof ImageOperation operation && out.size() < MAX_NODES
                ? inline(operation, operands)
                : null;
        if (results == null) {
            copy(instruction, operands);
        }
        for (int n = 0; results != null && n < instruction.results().size(); n++) {
            bind(instruction.results().get(n), results.get(n));
        }
    }

    private int numberOf(Value handle) {
        return handle instanceof Constant constant ? handles.indexOf(constant.asInt()) : -1;
    }

    /** Returns the results, or null if nothing was added. */
    private @Nullable List<Value> inline(ImageOperation operation, List<Value> operands) {
        int number = numberOf(operands.get(ImageOperation.IMAGE));
        DescriptorState.View view = number < 0 ? null : states.get(number).view();
        if (view == null || operation.type().texel() == Type.I64) {
            return null;
        }
        ImageCode image = new ImageCode(out, view, i32(added + 1), number * ImageCode.ENTRY_WORDS);
        TexelCode texel = new TexelCode(out, view.format(), i32(added + 2 + number), i32(added));
        return switch (operation) {
            case ImageOperation.Query query -> query(image, query.type(), operands.get(1));
            case ImageOperation.Read read -> {
                AxisCode.Place place = locate(image, read.type(), operands);
                yield image.swizzled(texel.load(place.index(), place.inside(), read.coherence()));
            }
            case ImageOperation.Write write
            when TexelCode.writes(view.format()) -> {
                AxisCode.Place place = locate(image, write.type(), operands);
                out.branch(
                        place.inside(),
                        () -> texel.store(
                                place.index(), operands.subList(Access.VALUE, Access.VALUE + 4), write.coherence()),
                        () -> {});
                yield List.of();
            }
            case ImageOperation.Sample sample -> {
                SampleCode code = sampling(image, texel, sample, operands);
                yield code == null ? null : code.sample(sample);
            }
            case ImageOperation.Gather gather -> {
                SampleCode code = sampling(image, texel, gather, operands);
                yield code == null ? null : code.gather(gather.component());
            }
            default -> null;
        };
    }

    private @Nullable SampleCode sampling(
            ImageCode image, TexelCode texel, ImageOperation.Sampled operation, List<Value> operands) {
        int number = numberOf(operands.get(ImageOperation.Sampled.SAMPLER));
        Sampler sampler = number < 0 ? null : states.get(number).sampler();
        return sampler != null && SampleCode.suits(operation, sampler)
                ? new SampleCode(image, texel, sampler, operation, operands)
                : null;
    }

    private List<Value> query(ImageCode image, ImageType type, Value level) {
        Value exists = out.op(Op.ILT_U, level, image.levels());
        List<Value> results = new ArrayList<>();
        image.level(level, type.dim())
                .extents()
                .forEach(extent -> results.add(out.select(exists, extent, Constant.ZERO)));
        results.addAll(List.of(image.levels(), i32(image.view().samples())));
        return results;
    }

    private AxisCode.Place locate(ImageCode image, ImageType type, List<Value> operands) {
        ImageCode.Level level = image.level(operands.get(Access.LEVEL), type.dim());
        Value sample = operands.get(Access.SAMPLE);
        Value inside = out.op(
                Op.BAND,
                out.op(Op.ILT_U, operands.get(Access.LEVEL), image.levels()),
                out.op(Op.ILT_U, sample, i32(image.view().samples())));
        for (int axis = 0; axis < 3; axis++) {
            inside = out.op(
                    Op.BAND,
                    inside,
                    out.op(
                            Op.ILT_U,
                            operands.get(Access.X + axis),
                            level.extents().get(axis)));
        }
        Value first = image.index(level, operands.get(Access.X), operands.get(Access.Y), operands.get(Access.SLICE));
        return new AxisCode.Place(
                out.op(
                        Op.IADD,
                        first,
                        out.op(
                                Op.IMUL,
                                sample,
                                i32(Math.max(image.view().format().bytes() / 4, 1)))),
                inside);
    }
}
