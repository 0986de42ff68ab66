package dev.lanewise.driver.capture;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelMeshEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One command, described before it runs, and written out if it turns out to be wanted. */
public final class CaptureScript {
    /** The pipeline's name in the script. */
    public static final String PIPELINE = "captured";

    /** The driver validates shaders as a device that has these. */
    private static final List<String> FEATURES = List.of(
            "scalarBlockLayout", "uniformBufferStandardLayout", "workgroupMemoryExplicitLayoutScalarBlockLayout");

    /** The error that floats may have, as a share of their root mean square: far above rounding, below a lost term. */
    private static final double TOLERANCE = 1e-3;

    private final List<PipelineShader> shaders;
    private final MemorySnapshot memory = new MemorySnapshot();
    private final ImageDeclarations images = new ImageDeclarations(this);
    private final Set<String> features = new LinkedHashSet<>(FEATURES);
    private final List<Supplier<String>> declarations = new ArrayList<>();
    private final List<Supplier<String>> pipeline = new ArrayList<>();
    private final List<String> commands = new ArrayList<>();

    /** What shaders may write, each with the width of its floats, or 0 unless it holds only floats of one width. */
    private final Map<MemorySnapshot.Slice, Integer> outputs = new HashMap<>();

    private @Nullable String obstacle;

    /** Starts with the shaders, and all that they are given. */
    public CaptureScript(List<PipelineShader> shaders, Bindings bindings) {
        this.shaders = shaders;
        if (bindings.robustBuffers()) {
            features.add("robustBufferAccess");
        }
        if (bindings.robustImages()) {
            features.add("robustImageAccess");
        }
        Storage constants = bindings.pushConstants();
        if (constants != null) {
            MemorySnapshot.Slice slice = memory(constants.segment());
            inPipeline(() -> "BIND BUFFER " + slice.buffer() + " AS push_constant");
        }
        Map<List<Integer>, List<Resource>> variables = new LinkedHashMap<>();
        for (PipelineShader shader : shaders) {
            shader.lowered()
                    .resources()
                    .forEach(resource -> variables
                            .computeIfAbsent(List.of(resource.set(), resource.binding()), _ -> new ArrayList<>())
                            .add(resource));
        }
        variables.forEach((place, aliases) -> bind(aliases, bindings.at(place.getFirst(), place.getLast())));
        if (shaders.stream().anyMatch(CaptureScript::usesAddresses)) {
            bindings.addresses().buffers().forEach(this::bindAddress);
        }
    }

    private static boolean usesAddresses(PipelineShader shader) {
        return shader.lowered().program().memories().stream()
                .anyMatch(each -> each.space() == Memory.Simple.DEVICE_ADDRESS);
    }

    /** Adds memory that the command uses. */
    public MemorySnapshot.Slice memory(MemorySegment bytes) {
        return memory.add(bytes);
    }

    /** Declares a view with the memory that it sees, and returns its name. */
    public String view(ImageView view, boolean written) {
        return images.view(view, written);
    }

    /** Notes that the command may write some memory, with floats of a width, or 0 for anything else. */
    void output(MemorySnapshot.Slice slice, int floatWidth) {
        outputs.merge(slice, floatWidth, (a, b) -> a.equals(b) ? a : 0);
    }

    /** Adds a line after the buffers. It is asked for once their names are known. */
    public void declare(Supplier<String> line) {
        declarations.add(line);
    }

    /** Adds a line to the pipeline, likewise. */
    public void inPipeline(Supplier<String> line) {
        pipeline.add(line);
    }

    public void command(String line) {
        commands.add(line);
    }

    /** Gives up, naming what a script cannot express. */
    public void unsupported(String feature) {
        obstacle = feature;
    }

    private void bind(List<Resource> aliases, List<Descriptor> descriptors) {
        Resource resource = aliases.getFirst();
        if (!resource.isBuffer()) {
            boolean written = aliases.stream()
                    .anyMatch(alias -> !alias.readOnly()
                            && (alias.kind() == Resource.Kind.STORAGE_IMAGE
                                    || alias.kind() == Resource.Kind.STORAGE_TEXEL_BUFFER));
            String command = images.bind(resource, descriptors, written);
            inPipeline(() -> command);
            return;
        }
        List<MemorySnapshot.Slice> slices = new ArrayList<>();
        for (Descriptor descriptor : descriptors) {
            if (descriptor == BufferRange.NULL) {
                features.add("nullDescriptor");
            }
            slices.add(
                    descriptor instanceof BufferRange range && range.size() > 0
                            ? memory(range)
                            : memory(new Storage(4).segment().asSlice(0, 0)));
            aliases.stream()
                    .filter(alias -> !alias.readOnly())
                    .forEach(alias -> output(slices.getLast(), floatWidth(alias.shape())));
        }
        inPipeline(() -> (slices.size() == 1 ? "BIND BUFFER " : "BIND BUFFER_ARRAY ")
                + each(slices, MemorySnapshot.Slice::buffer)
                + (resource.kind() == Resource.Kind.UNIFORM_BUFFER ? " AS uniform" : " AS storage")
                + " DESCRIPTOR_SET " + resource.set() + " BINDING " + resource.binding() + ranges(slices));
    }

    private void bindAddress(AddressSpace.Page page) {
        MemorySnapshot.Slice slice = memory(page.range());
        inPipeline(() -> "BIND BUFFER " + slice.buffer() + " AS address 0x" + Long.toHexString(page.buffer())
                + ranges(List.of(slice)));
        outputs.put(slice, 0);
    }

    private MemorySnapshot.Slice memory(BufferRange range) {
        return memory(range.storage().segment().asSlice(range.offset(), range.size()));
    }

    private static String ranges(List<MemorySnapshot.Slice> slices) {
        return " DESCRIPTOR_OFFSET " + each(slices, MemorySnapshot.Slice::offset) + " DESCRIPTOR_RANGE "
                + each(slices, MemorySnapshot.Slice::size);
    }

    private static String each(List<MemorySnapshot.Slice> slices, Function<MemorySnapshot.Slice, Object> word) {
        return slices.stream().map(word).map(String::valueOf).collect(Collectors.joining(" "));
    }

    private static int floatWidth(Shape shape) {
        return switch (shape) {
            case Shape.Scalar scalar -> scalar.numeric() == Shape.Numeric.FLOAT ? scalar.bits() / 8 : 0;
            case Shape.Sequence sequence -> floatWidth(sequence.element());
            case Shape.Struct struct ->
                struct.members().stream()
                        .map(member -> floatWidth(member.shape()))
                        .reduce((a, b) -> a.equals(b) ? a : 0)
                        .orElse(0);
        };
    }

    /** Copies the memory. Call it when all is described, just before the command runs. */
    public void takeSnapshot() {
        if (obstacle == null && !memory.take()) {
            obstacle = "more than " + (MemorySnapshot.MAX_BYTES >> 20) + " MiB of memory";
        }
    }

    /** Returns what keeps the command from being written, or null. */
    public @Nullable String obstacle() {
        return obstacle;
    }

    /**
     * Writes the script, replacing the file in one step.
     *
     * @param subgroupSize the size to require, or 0 to leave it to the device
     * @param expects whether to expect what the command has now written
     */
    public void write(Path file, List<String> comments, int subgroupSize, boolean expects) throws IOException {
        ScriptData data = new ScriptData(file);
        StringBuilder text = new StringBuilder("#!amber\n");
        comments.forEach(
                comment -> text.append("# ").append(Ink.escape(comment)).append('\n'));
        features.forEach(
                feature -> text.append("DEVICE_FEATURE ").append(feature).append('\n'));
        for (PipelineShader shader : shaders) {
            text.append('\n').append(data.shader(stage(shader), shader.module().spirv()));
        }
        StringBuilder expectations = new StringBuilder();
        for (MemorySnapshot.Region region : memory.regions()) {
            boolean output = expects && region.slices().stream().anyMatch(outputs::containsKey);
            text.append('\n')
                    .append(
                            output
                                    ? compared(data, region, expectations)
                                    : plain(data, region.name(), region.before()));
        }
        declarations.forEach(line -> text.append('\n').append(line.get()));
        text.append(declarations.isEmpty() ? "" : "\n");
        text.append("\nPIPELINE ")
                .append(stage(shaders.getFirst()).equals("compute") ? "compute " : "graphics ")
                .append(PIPELINE)
                .append('\n');
        shaders.forEach(shader -> attach(text, shader, subgroupSize));
        pipeline.forEach(line -> text.append(line.get().indent(2)));
        text.append("END\n\n").append(String.join("\n", commands)).append('\n').append(expectations);
        Path draft = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        Files.move(Files.writeString(draft, text), file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static String plain(ScriptData data, String name, byte[] bytes) throws IOException {
        return bytes.length % 4 == 0 ? data.buffer(name, "uint32", 4, bytes) : data.buffer(name, "uint8", 1, bytes);
    }

    /** Declares an output and what it should become. Floats may differ by rounding; all else must be exact. */
    private String compared(ScriptData data, MemorySnapshot.Region region, StringBuilder expectations)
            throws IOException {
        byte[] after = region.now();
        int width = region.slices().stream()
                .map(outputs::get)
                .filter(Objects::nonNull)
                .reduce((a, b) -> a.equals(b) ? a : 0)
                .orElse(0);
        double magnitude = width == 0 || after.length % width != 0 ? Double.NaN : rootMeanSquare(after, width);
        String name = region.name();
        String expected = name + "_expected";
        if (!Double.isFinite(magnitude)) {
            expectations.append("EXPECT " + name + " EQ_BUFFER " + expected + "\n");
            return plain(data, name, region.before()) + plain(data, expected, after);
        }
        String type = width == 2 ? "float16" : width == 4 ? "float" : "double";
        expectations.append("EXPECT " + name + " RMSE_BUFFER " + expected + " TOLERANCE "
                + (float) (magnitude * TOLERANCE * (width == 2 ? 10 : 1)) + "\n");
        return data.buffer(name, type, width, region.before()) + data.buffer(expected, type, width, after);
    }

    private static double rootMeanSquare(byte[] bytes, int width) {
        double sum = 0;
        for (ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN); in.hasRemaining(); ) {
            double value =
                    width == 2 ? Float.float16ToFloat(in.getShort()) : width == 4 ? in.getFloat() : in.getDouble();
            sum += value * value;
        }
        return Math.sqrt(sum * width / bytes.length);
    }

    private static void attach(StringBuilder text, PipelineShader shader, int subgroupSize) {
        String stage = stage(shader);
        text.append("  ATTACH ")
                .append(stage)
                .append(" ENTRY_POINT ")
                .append(shader.lowered().entryPoint().name());
        shader.constants()
                .forEach((id, bits) -> text.append(" SPECIALIZE " + Integer.toUnsignedString(id)
                        + (bits >>> 32 == 0 ? " AS uint32 " : " AS int64 ") + bits));
        int size = shader.control().requiredSize() != 0 && subgroupSize != 0
                ? shader.control().requiredSize()
                : subgroupSize;
        boolean hasWorkgroups = !stage.equals("vertex") && !stage.equals("fragment");
        if (hasWorkgroups && (size != 0 || shader.control().full())) {
            text.append("\n  SUBGROUP ")
                    .append(stage)
                    .append(size == 0 ? "" : "\n    REQUIRED_SIZE " + size)
                    .append(shader.control().full() ? "\n    FULLY_POPULATED on" : "")
                    .append("\n  END");
        }
        text.append('\n');
    }

    private static String stage(PipelineShader shader) {
        return switch (shader.lowered().stage()) {
            case SpvExecutionModelVertex -> "vertex";
            case SpvExecutionModelFragment -> "fragment";
            case SpvExecutionModelTaskEXT -> "task";
            case SpvExecutionModelMeshEXT -> "mesh";
            default -> "compute";
        };
    }
}
