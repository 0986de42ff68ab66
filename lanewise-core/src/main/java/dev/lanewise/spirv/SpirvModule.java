package dev.lanewise.spirv;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A SPIR-V 1.0 to 1.6 module, indexed. Immutable, so threads may share it. */
public final class SpirvModule {
    /** The largest binary. */
    public static final int MAX_BYTES = 32 << 20;

    /** The most instructions in a binary. */
    public static final int MAX_INSTRUCTIONS = 2_000_000;

    /** The largest id bound, which is the least that SPIR-V lets an implementation accept. */
    public static final int MAX_BOUND = 4_194_303;

    /** Says where an instruction lies in the file that the user wrote. */
    @FunctionalInterface
    public interface Relocation {
        /** {@code known} is the place so far, with line 0 where the module gives none. */
        Location locate(SpirvInstruction instruction, Location known);
    }

    private final String file;
    private final ModuleIndex contents;
    private final Location[] locations;
    private final Map<String, String> sources;

    private SpirvModule(String file, ModuleIndex contents, Location[] locations, Map<String, String> sources) {
        this.file = file;
        this.contents = contents;
        this.locations = locations;
        this.sources = sources;
    }

    /**
     * Reads a binary in either byte order.
     *
     * @param file the name for messages
     * @throws LanewiseException if it is truncated, malformed or past a limit
     */
    public static SpirvModule read(byte[] bytes, String file) {
        ModuleIndex contents = new ModuleIndex(bytes, file);
        DebugInfo debug = new DebugInfo(contents, file);
        return new SpirvModule(file, contents, debug.locations, debug.sources);
    }

    /** Returns this module with other locations, for a shader inside a script or one assembled from text. */
    public SpirvModule relocated(Relocation relocation) {
        Location[] moved = new Location[locations.length];
        for (SpirvInstruction in : contents.instructions) {
            moved[in.index()] = relocation.locate(in, locations[in.index()]);
        }
        return new SpirvModule(file, contents, moved, sources);
    }

    public String file() {
        return file;
    }

    /** Returns a copy of the binary. */
    public int[] words() {
        return contents.words.clone();
    }

    /** Returns the 6 of version 1.6. */
    public int minorVersion() {
        return (contents.words[1] >> 8) & 0xFF;
    }

    /** Returns SPIR-V's number for the memory model. */
    public int memoryModel() {
        return contents.memoryModel;
    }

    /** Returns the capabilities that are declared, without those that they imply. */
    public Set<Integer> capabilities() {
        return Collections.unmodifiableSet(contents.capabilities);
    }

    public Set<String> extensions() {
        return Collections.unmodifiableSet(contents.extensions);
    }

    /** Returns the names of the extended instruction sets that are imported. */
    public Collection<String> instructionSets() {
        return Collections.unmodifiableCollection(contents.instructionSets.values());
    }

    /** Returns the name of the extended instruction set that an id imports, or "". */
    public String instructionSet(int id) {
        return contents.instructionSets.getOrDefault(id, "");
    }

    public List<EntryPoint> entryPoints() {
        return Collections.unmodifiableList(contents.entryPoints);
    }

    public List<SpirvInstruction> instructions() {
        return Collections.unmodifiableList(contents.instructions);
    }

    /** Returns the constants, variables and other values that are declared outside functions, in order. */
    public List<SpirvInstruction> globals() {
        return Collections.unmodifiableList(contents.globals);
    }

    public Collection<SpirvFunction> functions() {
        return Collections.unmodifiableCollection(contents.functions.values());
    }

    public SpirvFunction function(int id) {
        return expect(contents.functions.get(id), id, "a function");
    }

    /** Returns the entry point's function and all that it calls, directly or not, each once. */
    public List<SpirvFunction> callTree(EntryPoint entryPoint) {
        List<SpirvFunction> found = new ArrayList<>(List.of(function(entryPoint.functionId())));
        Set<Integer> seen = new HashSet<>(Set.of(entryPoint.functionId()));
        for (int n = 0; n < found.size(); n++) {
            for (SpirvFunction.Block block : found.get(n).blocks()) {
                for (SpirvInstruction in : block.body()) {
                    if (in.opcode() == SpvOpFunctionCall && seen.add(in.operand(0))) {
                        found.add(function(in.operand(0)));
                    }
                }
            }
        }
        return found;
    }

    /** Returns the instruction that defines an id, or null. */
    public @Nullable SpirvInstruction find(int id) {
        return contents.find(id);
    }

    public SpirvInstruction definition(int id) {
        return expect(find(id), id, "defined");
    }

    /** Returns the type that an id declares. */
    public SpirvType type(int id) {
        return expect(contents.types.get(id), id, "a type");
    }

    /** Returns the type of the value with this id. */
    public SpirvType typeOf(int id) {
        return expect(contents.types.get(definition(id).typeId()), id, "a value");
    }

    /** Returns the name of an id, or "". */
    public String name(int id) {
        return memberName(id, Decoration.WHOLE);
    }

    /** Returns the name of a structure's member, or "". */
    public String memberName(int id, int member) {
        return contents.annotations.name(id, member);
    }

    /** Returns the decorations of a member, or of the id itself for {@link Decoration#WHOLE}. */
    public List<Decoration> decorations(int id, int member) {
        return Collections.unmodifiableList(contents.annotations.decorations(id, member));
    }

    /** Returns an id's decoration of one kind, or null. */
    public @Nullable Decoration decoration(int id, int kind) {
        return memberDecoration(id, Decoration.WHOLE, kind);
    }

    /** Returns a member's decoration of one kind, or null. */
    public @Nullable Decoration memberDecoration(int id, int member, int kind) {
        List<Decoration> all = contents.annotations.decorations(id, member);
        for (int n = 0; n < all.size(); n++) {
            if (all.get(n).kind() == kind) {
                return all.get(n);
            }
        }
        return null;
    }

    public boolean decorated(int id, int kind) {
        return decoration(id, kind) != null;
    }

    /** Returns the operand of an id's decoration, or {@code absent}. */
    public int decorationValue(int id, int kind, int absent) {
        return memberDecorationValue(id, Decoration.WHOLE, kind, absent);
    }

    /** Returns the operand of a member's decoration, or {@code absent}. */
    public int memberDecorationValue(int id, int member, int kind, int absent) {
        Decoration decoration = memberDecoration(id, member, kind);
        return decoration == null ? absent : decoration.value();
    }

    /** Returns an instruction's source line, or the module's file with line 0. */
    public Location location(SpirvInstruction instruction) {
        return locations[instruction.index()];
    }

    /** Returns the source texts that the module embeds, by the file names that it gives them. */
    public Map<String, String> sources() {
        return Collections.unmodifiableMap(sources);
    }

    private <T> T expect(@Nullable T found, int id, String what) {
        if (found == null) {
            throw LanewiseException.invalid(Location.of(file), "%" + Integer.toUnsignedString(id) + " is not " + what);
        }
        return found;
    }
}
