package dev.lanewise.pipeline;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Context;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Plan;
import dev.lanewise.engine.Watchdog;
import dev.lanewise.engine.WorkgroupProgram;
import dev.lanewise.ir.Program;
import dev.lanewise.jit.Jit;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.opt.Target;
import dev.lanewise.pipeline.emulation.Emulation;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.texture.inline.InlinedImages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One shader of a pipeline, with what has been made of it for the settings it ran under. Safe to share between threads. */
public final class ShaderStage {
    private static final int MOST_VARIANTS = 8;

    /** The image operations, counted by lane, after which it repays to prepare the shader again with them inlined. */
    private static final long INLINING_LOOKUPS = 1 << 19;

    /** The shader as one kind of observer, or none, wants it. */
    private record Variant(
            Observer.@Nullable Instrumentation instrumentation,
            Emulation emulation,
            Jit jit,
            Program program,
            WorkgroupProgram workgroups,
            Map<String, Plan> plans) {}

    private final Lowered shader;
    private final List<Variant> variants = new ArrayList<>();
    private final LongAdder imageLookups = new LongAdder();
    private @Nullable InlinedImages<ShaderStage> inlined;

    public ShaderStage(Lowered shader) {
        this.shader = shader;
    }

    public Lowered shader() {
        return shader;
    }

    /**
     * Returns the stage and the bindings to run a command with: these, or ones that do the same faster. Observers and
     * emulations get these, as they must see the image operations that the shader's author wrote.
     *
     * @param invocations how many the command has, or 0 if that is not known
     */
    public InlinedImages.Bound<ShaderStage> specialized(Bindings bindings, Settings settings, double invocations) {
        boolean repays = settings.jit() == Jit.FORCED
                || (settings.jit() == Jit.ADAPTIVE
                        && imageLookups.sum() + invocations >= INLINING_LOOKUPS
                        && Jit.isAvailable());
        boolean inlines = repays
                && settings.observer() == null
                && StandardExtensions.usesImages(shader)
                && Emulation.of(settings.device()).equals(Emulation.of(Device.DEFAULT));
        InlinedImages.Bound<ShaderStage> bound = inlines ? inlined().bind(bindings) : null;
        return bound != null ? bound : new InlinedImages.Bound<>(this, bindings);
    }

    private synchronized InlinedImages<ShaderStage> inlined() {
        inlined = inlined != null ? inlined : new InlinedImages<>(shader, ShaderStage::new);
        return inlined;
    }

    /** Returns the program of a stage with workgroups. */
    public WorkgroupProgram workgroups(Settings settings) {
        return variant(settings).workgroups();
    }

    /** Returns the plan of a stage without workgroups. Targets that differ need different keys. */
    public synchronized Plan plan(Settings settings, String key, Target target) {
        Variant variant = variant(settings);
        return variant.plans().computeIfAbsent(key, _ -> Plan.of(variant.program(), target, variant.jit()));
    }

    /**
     * Starts the stage's part in one dispatch or draw.
     *
     * @param device as the stage sees it
     * @param own the extensions of the stage's driver; they are asked before the standard ones
     * @throws LanewiseException if something that the shader uses is not bound
     */
    public Context begin(Bindings bindings, Settings settings, Device device, Watchdog watchdog, List<Extension> own) {
        RequiredBindings.check(shader, bindings);
        List<Extension> extensions = new ArrayList<>();
        Observer observer = settings.observer();
        if (observer != null) {
            extensions.add(observer.watch(shader, variant(settings).program(), device, bindings));
        }
        extensions.addAll(own);
        extensions.addAll(StandardExtensions.of(shader, bindings, settings, imageLookups));
        return new Context(device, bindings, extensions, watchdog);
    }

    private synchronized Variant variant(Settings settings) {
        Observer observer = settings.observer();
        Observer.Instrumentation instrumentation = observer == null ? null : observer.instrumentation();
        Emulation emulation = Emulation.of(settings.device());
        for (Variant variant : variants) {
            if (variant.emulation().equals(emulation)
                    && variant.jit() == settings.jit()
                    && Objects.equals(variant.instrumentation(), instrumentation)) {
                return variant;
            }
        }
        if (variants.size() == MOST_VARIANTS) {
            variants.removeFirst();
        }
        Lowered emulated = emulation.apply(shader);
        Program program = instrumentation == null ? emulated.program() : instrumentation.apply(emulated);
        variants.add(new Variant(
                instrumentation,
                emulation,
                settings.jit(),
                program,
                new WorkgroupProgram(program, settings.jit()),
                new HashMap<>()));
        return variants.getLast();
    }
}
