package dev.lanewise;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowering;
import dev.lanewise.lower.Specialization;
import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.EntryPoint;
import dev.lanewise.spirv.EntryPoints;
import dev.lanewise.spirv.SpirvModule;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A compute shader and the choices that a pipeline makes for it. Immutable, and safe to share between threads.
 *
 * <p>It is prepared on first use and gets faster as it runs, so keep it for as long as you dispatch it. It holds
 * nothing that needs closing.
 */
public final class Shader {
    private final SpirvModule module;
    private final @Nullable String entryPoint;
    private final Specialization constants;
    private final SubgroupControl control;
    private final Object preparing = new Object();
    private @Nullable ComputePipeline pipeline;

    private Shader(SpirvModule module, @Nullable String entryPoint, Specialization constants, SubgroupControl control) {
        this.module = module;
        this.entryPoint = entryPoint;
        this.constants = constants;
        this.control = control;
    }

    /**
     * Reads a SPIR-V module in either byte order. It is not validated in full: lanewise-compiler does that.
     *
     * @param name what findings call the module where it has no line information
     * @throws LanewiseException if the module is malformed
     */
    public static Shader of(byte[] spirv, String name) {
        return new Shader(SpirvModule.read(spirv, name), null, Specialization.NONE, SubgroupControl.NONE);
    }

    /**
     * Reads a {@code .spv} file, as {@link #of} does.
     *
     * @throws LanewiseException if the file is unreadable or malformed
     */
    public static Shader load(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            // One word over the limit is enough for the reader to refuse it.
            return of(in.readNBytes(SpirvModule.MAX_BYTES + Integer.BYTES), file.toString());
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException ? "no such file" : "cannot read " + e.getMessage();
            throw LanewiseException.input(Location.of(file.toString()), cause);
        }
    }

    /** Returns a copy that starts at this entry point, rather than at the only one or at {@code main}. */
    public Shader withEntryPoint(String name) {
        return new Shader(module, name, constants, control);
    }

    /** Returns a copy in which a specialization constant, given by its name or its id in decimal, has this value. */
    public Shader withConstant(String nameOrId, Number value) {
        return new Shader(module, entryPoint, constants.with(nameOrId, value.toString()), control);
    }

    /** Returns a copy in which a boolean specialization constant has this value. */
    public Shader withConstant(String nameOrId, boolean value) {
        return withConstant(nameOrId, value ? 1 : 0);
    }

    /**
     * Returns a copy that has this subgroup size on every device.
     *
     * @throws IllegalArgumentException unless the size is a power of two from 1 to 128
     */
    public Shader withRequiredSubgroupSize(int size) {
        int checked = Device.DEFAULT.withSubgroupSize(size).subgroupSize();
        return new Shader(module, entryPoint, constants, new SubgroupControl(checked, control.full(), false));
    }

    /** Returns a copy that requires full subgroups. Its workgroup's X size must be a multiple of the subgroup size. */
    public Shader withFullSubgroups() {
        return new Shader(module, entryPoint, constants, new SubgroupControl(control.requiredSize(), true, false));
    }

    /**
     * Returns the workgroup's size along X, Y and Z, after specialization.
     *
     * @throws LanewiseException if the shader is invalid or unsupported
     */
    public List<Integer> workgroupSize() {
        Dim3 size = pipeline().shader().workgroupSize();
        return List.of(size.x(), size.y(), size.z());
    }

    /** Starts to describe a dispatch of {@code x} workgroups. */
    public Dispatch dispatch(int x) {
        return dispatch(x, 1, 1);
    }

    /** Starts to describe a dispatch of this many workgroups along each axis. */
    public Dispatch dispatch(int x, int y, int z) {
        return new Dispatch(this, new Dim3(x, y, z));
    }

    SpirvModule module() {
        return module;
    }

    ComputePipeline pipeline() {
        synchronized (preparing) {
            if (pipeline == null) {
                List<EntryPoint> compute = module.entryPoints().stream()
                        .filter(candidate -> candidate.model() == SpvExecutionModelGLCompute)
                        .toList();
                EntryPoint chosen = EntryPoints.choose(module, compute, entryPoint);
                pipeline = new ComputePipeline(Lowering.lower(module, chosen, constants), control);
            }
            return pipeline;
        }
    }

    @Override
    public String toString() {
        return module.file();
    }
}
