package dev.lanewise.inputs;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Memory;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers the sources of one shader, and notes what it does with each resource. */
final class Sources {
    /** {@code variable} is as {@link MemoryAccess#variable} numbers them. */
    private record Key(Source.Kind kind, int variable, int place) {}

    /** The built-ins that differ within a workgroup. */
    final BitSet varying = new BitSet();

    /** The built-ins that differ within a dispatch. */
    final BitSet ids = new BitSet();

    private final Lowered shader;
    private final List<Source> all = new ArrayList<>();
    private final Map<Key, Source> known = new HashMap<>();
    private final IdentityHashMap<@Nullable Resource, Set<InputFlow.Access>> accesses = new IdentityHashMap<>();

    Sources(Lowered shader) {
        this.shader = shader;
    }

    List<Source> all() {
        return List.copyOf(all);
    }

    List<Source> in(BitSet numbers) {
        return numbers.stream().mapToObj(all::get).toList();
    }

    Source of(Source.Kind kind, int variable, int place) {
        return known.computeIfAbsent(new Key(kind, variable, place), _ -> {
            varying.set(all.size(), kind == Source.Kind.GLOBAL_ID || kind == Source.Kind.LOCAL_ID);
            ids.set(all.size(), varying.get(all.size()) || kind == Source.Kind.WORKGROUP_ID);
            all.add(new Source(all.size(), kind, resource(variable), place));
            return all.getLast();
        });
    }

    Source of(Input input) {
        Source.Kind kind = !(input instanceof Input.BuiltIn builtIn)
                ? Source.Kind.LOCAL_ID
                : switch (builtIn.builtIn()) {
                    case SpvBuiltInGlobalInvocationId -> Source.Kind.GLOBAL_ID;
                    case SpvBuiltInWorkgroupId -> Source.Kind.WORKGROUP_ID;
                    case SpvBuiltInNumWorkgroups -> Source.Kind.WORKGROUP_COUNT;
                    default -> Source.Kind.LOCAL_ID;
                };
        int axis = kind != Source.Kind.LOCAL_ID && input instanceof Input.BuiltIn builtIn ? builtIn.component() : 0;
        return of(kind, MemoryAccess.UNKNOWN, axis);
    }

    void note(int variable, InputFlow.Access access) {
        accesses.computeIfAbsent(resource(variable), _ -> EnumSet.noneOf(InputFlow.Access.class))
                .add(access);
    }

    Set<InputFlow.Access> accesses(@Nullable Resource resource) {
        return Collections.unmodifiableSet(accesses.getOrDefault(resource, Set.of()));
    }

    /** Lowering adds a buffer to the memories and to the resources at once, so they are in the same order. */
    private @Nullable Resource resource(int variable) {
        List<Memory> memories = shader.program().memories();
        if (variable == MemoryAccess.UNKNOWN) {
            return null;
        } else if (variable >= memories.size()) {
            int index = variable - memories.size();
            return index < shader.resources().size() ? shader.resources().get(index) : null;
        } else if (!(memories.get(variable).space() instanceof Memory.Buffer)) {
            return memories.get(variable).space() == Memory.Simple.PUSH_CONSTANT ? shader.pushConstants() : null;
        }
        long earlier = memories.subList(0, variable).stream()
                .filter(memory -> memory.space() instanceof Memory.Buffer)
                .count();
        return shader.resources().stream()
                .filter(Resource::isBuffer)
                .skip(earlier)
                .findFirst()
                .orElse(null);
    }
}
