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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One shader of a pipeline, with what has been made of it for the settings it ran under. Safe to share between threads. */
public final class ShaderStage {
    private static final int MOST_VARIANTS = 8;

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

    public ShaderStage(Lowered shader) {
        this.shader = shader;
    }

    public Lowered shader() {
        return shader;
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
        extensions.addAll(StandardExtensions.of(shader, bindings, settings));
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
