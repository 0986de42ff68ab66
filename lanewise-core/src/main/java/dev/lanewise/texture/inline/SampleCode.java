package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.f32;
import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.Channel;
import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Sampled;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.Filter;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.texture.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sampling and gathering of floats, step for step as the package above does it. */
final class SampleCode {
    /** The two texels along an axis, and the weight of the second. */
    private record Span(AxisCode.Place low, AxisCode.Place high, Value fraction) {}

    private final Builder out;
    private final ImageCode image;
    private final TexelCode texel;
    private final Sampler sampler;
    private final Sampled operation;
    private final List<Value> operands;
    private final Format format;

    SampleCode(ImageCode image, TexelCode texel, Sampler sampler, Sampled operation, List<Value> operands) {
        this.out = image.out();
        this.image = image;
        this.texel = texel;
        this.sampler = sampler;
        this.operation = operation;
        this.operands = new ArrayList<>(operands);
        this.format = texel.format();
    }

    static boolean suits(Sampled operation, Sampler sampler) {
        return operation.type().texel() == Type.F32
                && operation.type().dim() != ImageType.Dim.CUBE
                && sampler.filters().reduction() == Sampler.Reduction.WEIGHTED_AVERAGE;
    }

    List<Value> gather(int component) {
        ImageCode.Level level = image.level(Constant.ZERO, operation.type().dim());
        List<Span> spans = spans(level, f32(0.5f));
        return IntStream.of(2, 3, 1, 0)
                .mapToObj(corner -> image.swizzled(fetch(level, spans, corner)).get(component))
                .toList();
    }

    List<Value> sample(ImageOperation.Sample sample) {
        Sampler.Filters filters = sampler.filters();
        LambdaCode lambdas = new LambdaCode(image, sampler, sample, operands);
        Value lambda = image.view().mipmapped() || filters.mag() != filters.min() ? lambdas.lambda() : f32(0);
        Supplier<List<Value>> filtered = () -> filter(lambdas, lambda);
        return image.swizzled(lambdas.isAnisotropic() ? average(lambdas.taps(), filtered) : filtered.get());
    }

    /** Loops over samples that are evenly spaced along the footprint's longer axis. */
    private List<Value> average(LambdaCode.Taps taps, Supplier<List<Value>> filtered) {
        Label averaged = new Label(floats(4));
        List<Temp> carried = floats(5);
        Value tap = carried.getLast();
        List<Value> next = new ArrayList<>();
        out.block(averaged, () -> {
            List<Node> body = out.nested(() -> {
                Value along = out.op(Op.FSUB, out.op(Op.FDIV, tap, out.op(Op.FADD, taps.count(), f32(1))), f32(0.5f));
                for (int axis = 0; axis < 2; axis++) {
                    int operand = Sampled.COORDINATES + axis;
                    operands.set(
                            operand,
                            out.op(
                                    Op.FADD,
                                    operands.get(operand),
                                    out.op(Op.FMUL, along, taps.span().get(axis))));
                }
                filtered.get().forEach(value -> next.add(out.op(Op.FADD, value, carried.get(next.size()))));
                out.branch(
                        out.op(Op.FLT, tap, taps.count()),
                        () -> {},
                        () -> out.jump(
                                averaged,
                                next.stream()
                                        .map(sum -> out.op(Op.FDIV, sum, taps.count()))
                                        .toArray(Value[]::new)));
                next.add(out.op(Op.FADD, tap, f32(1)));
            });
            out.add(new Node.Loop(carried, List.of(f32(0), f32(0), f32(0), f32(0), f32(1)), body, next, out.origin()));
        });
        return List.copyOf(averaged.parameters());
    }

    private static List<Temp> floats(int count) {
        return Stream.generate(() -> new Temp(Type.F32)).limit(count).toList();
    }

    private List<Value> filter(LambdaCode lambdas, Value lambda) {
        Sampler.Filters filters = sampler.filters();
        Value half = out.select(out.op(Op.FLT, f32(0), lambda), half(filters.min()), half(filters.mag()));
        if (!image.view().mipmapped()) {
            return inLevel(Constant.ZERO, half);
        }
        Value level = lambdas.level(lambda);
        Value finer = out.op(Op.F_TO_I_S, level);
        List<Value> rgba = inLevel(finer, half);
        if (filters.mipmap() == Filter.NEAREST) {
            return rgba;
        }
        Value fraction = out.op(Op.FSUB, level, out.op(Op.FFLOOR, level));
        // Where an image is magnified, no lane of a vector needs a second level.
        Label blended = new Label(floats(4));
        out.block(blended, () -> {
            out.branch(
                    out.op(Op.FLT, f32(0), fraction),
                    () -> out.jump(
                            blended,
                            mix(rgba, inLevel(out.op(Op.IADD, finer, i32(1)), half), fraction)
                                    .toArray(new Value[0])),
                    () -> {});
            out.jump(blended, rgba.toArray(new Value[0]));
        });
        return List.copyOf(blended.parameters());
    }

    private static Value half(Filter filter) {
        return f32(filter == Filter.LINEAR ? 0.5f : 0);
    }

    private List<Value> inLevel(Value number, Value half) {
        ImageCode.Level level = image.level(number, operation.type().dim());
        boolean linear =
                sampler.filters().min() == Filter.LINEAR || sampler.filters().mag() == Filter.LINEAR;
        return blend(level, spans(level, half), linear ? operation.type().dim().extents() : 0, 0);
    }

    private List<Span> spans(ImageCode.Level level, Value half) {
        ImageType type = operation.type();
        List<Span> spans = new ArrayList<>();
        for (int axis = 0; axis < 3; axis++) {
            AxisCode.Place fixed =
                    new AxisCode.Place(axis == 2 && type.arrayed() ? layer(level) : Constant.ZERO, Constant.TRUE);
            spans.add(
                    axis < type.dim().extents()
                            ? span(axis, level.extents().get(axis), half)
                            : new Span(fixed, fixed, f32(0)));
        }
        return spans;
    }

    private Value layer(ImageCode.Level level) {
        Value nearest = out.op(Op.F_TO_I_S, out.op(Op.FROUND_EVEN, operands.get(Sampled.LAYER)));
        return new AxisCode(
                        out, Sampler.AddressMode.CLAMP_TO_EDGE, level.extents().get(2), false)
                .wrap(nearest)
                .index();
    }

    private Span span(int axis, Value size, Value half) {
        Sampler.Addressing addressing = sampler.addressing();
        Value coordinate = operands.get(Sampled.COORDINATES + axis);
        Value scaled = addressing.unnormalized() ? coordinate : out.op(Op.FMUL, coordinate, out.op(Op.I_TO_F_S, size));
        Value u = out.op(
                Op.FMIN,
                out.op(Op.FMAX, out.op(Op.FSUB, scaled, half), f32(-Footprint.FARTHEST)),
                f32(Footprint.FARTHEST));
        Value whole = out.op(Op.FFLOOR, u);
        Value fraction = out.op(Op.FMUL, out.op(Op.FSUB, u, whole), out.op(Op.FADD, half, half));
        Value first = out.op(Op.IADD, out.op(Op.F_TO_I_S, whole), operands.get(Sampled.OFFSETS + axis));
        // An infinite texel that has no weight must not be read.
        Value step = format.numeric().isNormalized() || operation instanceof ImageOperation.Gather
                ? i32(1)
                : out.select(out.op(Op.FLT, f32(0), fraction), i32(1), Constant.ZERO);
        AxisCode code =
                new AxisCode(out, addressing.mode(axis), size, (image.view().powersOfTwo() >> axis & 1) != 0);
        return new Span(code.wrap(first), code.wrap(out.op(Op.IADD, first, step)), fraction);
    }

    /** Blends along the first {@code axes} axes. A bit of {@code corner} picks the high texel on each later one. */
    private List<Value> blend(ImageCode.Level level, List<Span> spans, int axes, int corner) {
        if (axes == 0) {
            return fetch(level, spans, corner);
        }
        int axis = axes - 1;
        return mix(
                blend(level, spans, axis, corner),
                blend(level, spans, axis, corner | 1 << axis),
                spans.get(axis).fraction);
    }

    private List<Value> fetch(ImageCode.Level level, List<Span> spans, int corner) {
        Value[] at = new Value[3];
        Value inside = Constant.TRUE;
        for (int axis = 0; axis < 3; axis++) {
            AxisCode.Place place = (corner >> axis & 1) == 0 ? spans.get(axis).low : spans.get(axis).high;
            at[axis] = place.index();
            inside = out.op(Op.BAND, inside, place.inside());
        }
        List<Value> rgba = texel.load(image.index(level, at[0], at[1], at[2]), Constant.TRUE, Coherence.PLAIN);
        for (int slot = 0; slot < 4; slot++) {
            rgba.set(slot, out.select(inside, rgba.get(slot), f32((float)
                    sampler.addressing().border().value(slot, format))));
        }
        CompareOp compare = sampler.compare();
        if (operation.compares() && compare != null) {
            rgba.set(0, out.select(passes(compare, rgba.getFirst()), f32(1), f32(0)));
        }
        return rgba;
    }

    private Value passes(CompareOp compare, Value depth) {
        Value given = operands.get(Sampled.REFERENCE);
        boolean clamps = format.has(Channel.DEPTH) && format.numeric().isNormalized();
        Value reference = clamps ? out.op(Op.FMIN, out.op(Op.FMAX, given, f32(0)), f32(1)) : given;
        return switch (compare) {
            case NEVER, ALWAYS -> Constant.of(compare == CompareOp.ALWAYS);
            case LESS -> out.op(Op.FLT, reference, depth);
            case EQUAL -> out.op(Op.FEQ, reference, depth);
            case LESS_OR_EQUAL -> out.op(Op.FLE, reference, depth);
            case GREATER -> out.op(Op.FLT, depth, reference);
            case NOT_EQUAL -> out.op(Op.FNE, reference, depth);
            case GREATER_OR_EQUAL -> out.op(Op.FLE, depth, reference);
        };
    }

    private List<Value> mix(List<Value> firsts, List<Value> seconds, Value fraction) {
        List<Value> rgba = new ArrayList<>(firsts);
        for (int slot = 0; slot < 4; slot++) {
            Value a = firsts.get(slot);
            Value b = seconds.get(slot);
            if (format.hasSlot(slot)) {
                Value mixed = out.op(Op.FADD, a, out.op(Op.FMUL, out.op(Op.FSUB, b, a), fraction));
                rgba.set(
                        slot,
                        format.numeric().isNormalized()
                                ? mixed
                                : out.select(out.op(Op.FEQ, mixed, mixed), mixed, out.op(Op.FADD, a, b)));
            }
        }
        return rgba;
    }
}
