package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.bind.ResourceReader;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.device.Device;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A shader file, lowered and made into a pipeline, to which inputs can be bound many times. */
public final class PreparedShader {
    private final LoadedShader loaded;
    private final RunOptions options;
    private final Driver driver;
    private final ShaderInterface shader;
    private final long preparingNanos;

    /** By subgroup size, where a constant follows it. */
    private final Map<Integer, Driver> drivers = new ConcurrentHashMap<>();

    /** {@code device} is the one that it runs on first. */
    public PreparedShader(LoadedShader loaded, RunOptions options, Device device) {
        this.loaded = loaded;
        this.options = options;
        long start = System.nanoTime();
        this.driver = create(sizeOn(device));
        this.preparingNanos = System.nanoTime() - start;
        this.shader = new ShaderInterface(loaded, driver.shaders());
        drivers.put(sizeOn(device), driver);
    }

    public String file() {
        return loaded.module().file();
    }

    public ShaderInterface shader() {
        return shader;
    }

    public Driver driver() {
        return driver;
    }

    /** Returns the pipeline that a program would create on a device. */
    public Driver driver(Device device) {
        return loaded.followsSubgroupSize() ? drivers.computeIfAbsent(sizeOn(device), this::create) : driver;
    }

    private int sizeOn(Device device) {
        return options.requiredSubgroupSize > 0 ? options.requiredSubgroupSize : device.subgroupSize();
    }

    /** Returns how long lowering took, which counts towards the first dispatch. */
    public long preparingNanos() {
        return preparingNanos;
    }

    public Lowered lowered() {
        return driver.shaders().getFirst();
    }

    public boolean isCompute() {
        return lowered().stage() == SpvExecutionModelGLCompute;
    }

    /** Reads the options' inputs and then {@code more}. What is still missing is for {@link Job#complete} to refuse. */
    public Job bind(Inputs more, @Nullable Dim3 groups, long seed) {
        List<Finding> remarks = new ArrayList<>(loaded.warnings());
        remarks.addAll(loaded.unknownConstants());
        Resources resources = new ResourceReader(shader, seed, remarks)
                .read(options.inputs().and(more), driver.attachments(), options.filter, options.robust);
        Dim3 chosen = options.groups != null ? options.groups : groups != null ? groups : covering(resources);
        return new Job(this, chosen, resources, remarks);
    }

    /** Returns the workgroups that give each texel an invocation: of the first image that is written, or else read. */
    private @Nullable Dim3 covering(Resources resources) {
        Image image = resources.all().stream()
                .filter(bound -> isCompute() && bound.image() != null && bound.resource() != null)
                .min(Comparator.comparing(
                        bound -> !shader.accesses(bound.resource()).contains(InputFlow.Access.WRITE)))
                .map(Bound::image)
                .orElse(null);
        if (image == null) {
            return null;
        }
        ImageShape shape = image.shape();
        Dim3 size = lowered().workgroupSize();
        return new Dim3(
                Math.ceilDiv(shape.width(), size.x()),
                Math.ceilDiv(shape.height(), size.y()),
                Math.ceilDiv(shape.depth() * shape.layers(), size.z()));
    }

    private Driver create(int subgroupSize) {
        return Drivers.of(loaded, loaded.lower(loaded.entryPoint(), subgroupSize), options);
    }
}
