package dev.lanewise.check.limits;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.check.Cause;
import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.Fault;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.Locale;

/** Finds what is past the limits of a profile. */
public record LimitCheck(Profile profile) implements Check {
    /** Of a descriptor array no more are measured, as every command would pay for all of a bindless one. */
    private static final int MOST_ELEMENTS = 64;

    private static final List<Limit> COUNTS = List.of(Limit.COUNT_X, Limit.COUNT_Y, Limit.COUNT_Z);

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        shader.note(new ShaderDemands(shader.lowered()));
        return program;
    }

    @Override
    public void begin(CheckedStage stage) {
        ShaderDemands declared = stage.shader().fact(ShaderDemands.class);
        declared.all().forEach(demand -> judge(stage, demand));
        Origin entry = stage.program().origin();
        Command.Dispatch dispatch = stage.command().dispatch();
        for (int axis = 0; dispatch != null && axis < COUNTS.size(); axis++) {
            long groups = Integer.toUnsignedLong(dispatch.grid().count().get(axis))
                    + dispatch.grid().base().get(axis);
            if (groups > COUNTS.get(axis).in(profile)) {
                judge(
                        stage,
                        new Demand(
                                COUNTS.get(axis),
                                groups,
                                entry,
                                "the dispatch has",
                                "workgroups along " + "XYZ".charAt(axis)));
            }
        }
        DrawTargets draw = stage.command().draw();
        if (draw != null && stage.shader().lowered().stage() == SpvExecutionModelFragment) {
            int attachments = draw.colors().stream()
                    .mapToInt(color -> color.location() + 1)
                    .max()
                    .orElse(0);
            judge(stage, new Demand(Limit.COLOR_ATTACHMENTS, attachments, entry, "the draw has", "colour attachments"));
        }
        for (Resource resource : stage.shader().lowered().resources()) {
            List<Descriptor> elements = stage.bindings().at(resource.set(), resource.binding());
            for (Descriptor descriptor : elements.subList(0, Math.min(elements.size(), MOST_ELEMENTS))) {
                bound(descriptor, resource.kind(), (limit, amount, unit) -> {
                    if (amount > limit.in(profile)) {
                        String subject =
                                "what is bound at set " + resource.set() + ", binding " + resource.binding() + " has";
                        judge(stage, new Demand(limit, amount, declared.placeOf(resource), subject, unit));
                    }
                });
            }
        }
    }

    private interface Measure {
        void accept(Limit limit, long amount, String unit);
    }

    private static void bound(Descriptor descriptor, Resource.Kind kind, Measure measure) {
        switch (descriptor) {
            case BufferRange range ->
                measure.accept(
                        kind == Resource.Kind.UNIFORM_BUFFER ? Limit.UNIFORM_RANGE : Limit.STORAGE_RANGE,
                        range.size(),
                        "bytes");
            case TexelBuffer buffer -> measure.accept(Limit.TEXEL_BUFFER_ELEMENTS, buffer.texels(), "texels");
            case CombinedImageSampler combined -> bound(combined.view(), kind, measure);
            case ImageView view -> {
                ImageShape shape = view.image().shape();
                Limit side = shape.dimensions() == 1
                        ? Limit.IMAGE_1D
                        : shape.dimensions() == 2 ? Limit.IMAGE_2D : Limit.IMAGE_3D;
                measure.accept(
                        side, Math.max(shape.width(), Math.max(shape.height(), shape.depth())), "texels on a side");
                measure.accept(Limit.IMAGE_LAYERS, shape.layers(), "layers");
            }
            default -> {}
        }
    }

    private void judge(CheckedStage stage, Demand demand) {
        Limit limit = demand.limit();
        if (demand.amount() <= limit.in(profile)) {
            return;
        }
        String message = String.format(
                Locale.ROOT,
                "%s %,d %s, but %s only %,d (%s)",
                demand.subject(),
                demand.amount(),
                demand.unit(),
                profile.promise(),
                limit.in(profile),
                limit.member());
        Finding finding = Finding.of(
                        Kind.DEVICE_LIMIT, profile.severity(), demand.origin().location(), message)
                .withRule(limit.vuid())
                .withHelp(help(limit));
        stage.report(
                new Cause(Kind.DEVICE_LIMIT, profile.severity(), limit.member(), demand.origin(), demand.origin()),
                new Fault(finding, List.of()));
    }

    private static String help(Limit limit) {
        return switch (limit) {
            case SHARED_MEMORY -> "use smaller tiles, or size them by a specialization constant; a vec3 takes 16 bytes";
            case INVOCATIONS, SIZE_Z -> "use a smaller workgroup, or size it by a specialization constant";
            case COUNT_X, COUNT_Y, COUNT_Z -> "spread the workgroups over two axes, or split the dispatch";
            case PUSH_CONSTANTS -> "move the rest to a uniform buffer";
            case UNIFORM_RANGE -> "bind a smaller range, or use a storage buffer";
            default -> "stay within the limit, or query it and have a fallback";
        };
    }
}
