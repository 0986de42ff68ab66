package dev.lanewise.script.parse;

import dev.lanewise.compiler.Stage;
import dev.lanewise.device.Device;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Scalar;
import dev.lanewise.script.model.ShaderCode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The commands inside an AmberScript pipeline that attach shaders and say how they run. */
final class AmberStages {
    final Map<Stage, Attached> attached = new EnumMap<>(Stage.class);
    private final Words words;
    private final Names<ShaderCode> shaders;

    AmberStages(Words words, Names<ShaderCode> shaders) {
        this.words = words;
        this.shaders = shaders;
    }

    /** A shader takes the place of an inherited one, and keeps its settings. */
    void attach(boolean compute) {
        int line = words.line();
        ShaderCode shader = shaders.take();
        Stage stage = words.accept("TYPE") ? AmberShaders.stage(words) : shader.stage();
        if (stage == null) {
            throw words.error("expected TYPE and ENTRY_POINT after the multi shader " + Words.quote(shader.name()));
        }
        if ((stage == Stage.COMPUTE) != compute) {
            throw words.error("a " + word(stage) + " shader cannot be attached to a "
                    + (compute ? "compute" : "graphics") + " pipeline");
        }
        Attached before = attached.getOrDefault(stage, Attached.of(line, stage, shader));
        String entryPoint = words.accept("ENTRY_POINT") ? words.next("an entry point's name") : before.entryPoint();
        Map<Integer, Long> constants = new HashMap<>(before.specialization());
        while (words.accept("SPECIALIZE")) {
            words.requireRoom(constants.size(), Limits.MAX_DECLARATIONS, "specialization constants");
            int id = words.bits("a constant's id");
            words.expect("AS");
            constants.put(id, Numbers.stored(words, words.lowerCase(Scalar.values())));
        }
        attached.put(
                stage, new Attached(line, stage, shader, entryPoint, constants, before.subgroups(), before.passes()));
    }

    void subgroup() {
        int line = words.line();
        List<Attached> uses = takeAttached();
        Attached.Subgroups before = uses.getFirst().subgroups();
        int size = before.requiredSize();
        boolean full = before.full();
        boolean varying = before.varying();
        while (words.moreInBlock("SUBGROUP", line)) {
            switch (words.oneOf("FULLY_POPULATED", "VARYING_SIZE", "REQUIRED_SIZE")) {
                case "FULLY_POPULATED" -> full = words.onOff();
                case "VARYING_SIZE" -> varying = words.onOff();
                default -> size = requiredSize();
            }
        }
        for (Attached use : uses) {
            attached.put(use.stage(), use.withSubgroups(new Attached.Subgroups(size, full, varying)));
        }
    }

    /** Takes a block of flags for spirv-opt, or for clspv, which no supported shader goes through. */
    void options(String block) {
        int line = words.line();
        List<Attached> uses = takeAttached();
        List<String> flags = new ArrayList<>();
        while (words.moreInBlock(block, line)) {
            words.requireRoom(flags.size(), Limits.MAX_DECLARATIONS, "options");
            flags.add(words.next("an option"));
        }
        if (block.equals("SHADER_OPTIMIZATION")) {
            uses.forEach(use -> attached.put(use.stage(), use.withPasses(flags)));
        }
    }

    static String word(Stage stage) {
        return stage.name().toLowerCase(Locale.ROOT);
    }

    private int requiredSize() {
        if (words.accept("MIN")) {
            return Attached.Subgroups.MIN;
        }
        if (words.accept("MAX")) {
            return Attached.Subgroups.MAX;
        }
        int size = words.positive("MIN, MAX or a subgroup size");
        if (Integer.bitCount(size) != 1 || size > Device.MAX_SUBGROUP_SIZE) {
            throw words.unexpected("a power of two from 1 to " + Device.MAX_SUBGROUP_SIZE, Integer.toString(size));
        }
        return size;
    }

    private List<Attached> takeAttached() {
        String name = shaders.take().name();
        List<Attached> uses = new ArrayList<>(attached.values());
        uses.removeIf(use -> !use.shader().name().equals(name));
        if (uses.isEmpty()) {
            throw words.unexpected("a shader that is attached to this pipeline", name);
        }
        return uses;
    }
}
