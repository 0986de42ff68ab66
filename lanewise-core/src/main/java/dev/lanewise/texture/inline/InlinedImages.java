package dev.lanewise.texture.inline;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One shader with its image operations inlined, for each combination of formats and samplers that it has met. Safe to
 * share between threads.
 *
 * @param <T> what the caller makes of each such shader
 */
public final class InlinedImages<T> {
    /** A shader that meets more combinations keeps its handlers for the others. */
    private static final int MOST_VARIANTS = 16;

    /** A variant, and the bindings that it must run with. */
    public record Bound<T>(T variant, Bindings bindings) {}

    private final Lowered shader;
    private final Function<Lowered, T> preparation;

    /** Those that are constants. Arrays that are indexed as the shader runs are not inlined. */
    private final List<Integer> handles = new ArrayList<>();

    private final Set<Integer> storageImages = new HashSet<>();
    private final Map<List<DescriptorState>, T> variants = new HashMap<>();

    public InlinedImages(Lowered original, Function<Lowered, T> preparation) {
        this.shader = original.withProgram(Optimizer.simplify(original.program()));
        this.preparation = preparation;
        for (Instruction instruction : Nodes.instructions(shader.program().body())) {
            if (instruction.operation() instanceof ImageOperation operation) {
                for (Value handle :
                        instruction.operands().subList(0, operation instanceof ImageOperation.Sampled ? 2 : 1)) {
                    note(handle, operation);
                }
            }
        }
    }

    private void note(Value handle, ImageOperation operation) {
        if (handle instanceof Constant constant && !handles.contains(constant.asInt())) {
            handles.add(constant.asInt());
            if (operation.type().storage()) {
                storageImages.add(constant.asInt());
            }
        }
    }

    /** Returns the variant for what is bound, or null if the shader should run as it is. */
    public @Nullable Bound<T> bind(Bindings bindings) {
        if (handles.isEmpty()) {
            return null;
        }
        Bindings extended = bindings.copy();
        int[] table = new int[handles.size() * ImageCode.ENTRY_WORDS];
        List<DescriptorState> states = new ArrayList<>();
        try {
            BoundImages images = new BoundImages(shader.resources(), bindings);
            for (int handle : handles) {
                Surface surface = images.surface(handle);
                if (surface != null) {
                    ImageCode.describe(surface, table, states.size() * ImageCode.ENTRY_WORDS);
                    extended.bind(ImageInlining.SET, 1 + states.size(), surface.storage());
                }
                states.add(new DescriptorState(
                        surface == null ? null : DescriptorState.View.of(surface), images.sampler(handle)));
            }
        } catch (LanewiseException _) {
            // The handlers say so, if an invocation uses the descriptor that does not fit.
            return null;
        }
        T variant = variant(states);
        return variant == null ? null : new Bound<>(variant, extended.bind(ImageInlining.SET, 0, Storage.of(table)));
    }

    private synchronized @Nullable T variant(List<DescriptorState> states) {
        if (!variants.containsKey(states) && variants.size() < MOST_VARIANTS) {
            variants.put(
                    states,
                    preparation.apply(
                            shader.withProgram(ImageInlining.apply(shader.program(), handles, storageImages, states))));
        }
        return variants.get(states);
    }
}
