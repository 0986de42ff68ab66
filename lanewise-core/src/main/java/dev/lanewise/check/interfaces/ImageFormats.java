package dev.lanewise.check.interfaces;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Fault;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Channel;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.SpirvType;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares images' formats with their declarations.
 *
 * @param firstAccesses by handle, for the images that are known before the run
 */
record ImageFormats(Map<Integer, Origin> firstAccesses) {
    /** GLSL's name and Vulkan's for each of SPIR-V's image formats, from number 1. */
    private static final List<String> DECLARED = List.of("""
            rgba32f R32G32B32A32_SFLOAT rgba16f R16G16B16A16_SFLOAT r32f R32_SFLOAT rgba8 R8G8B8A8_UNORM
            rgba8_snorm R8G8B8A8_SNORM rg32f R32G32_SFLOAT rg16f R16G16_SFLOAT r11f_g11f_b10f B10G11R11_UFLOAT_PACK32
            r16f R16_SFLOAT rgba16 R16G16B16A16_UNORM rgb10_a2 A2B10G10R10_UNORM_PACK32 rg16 R16G16_UNORM
            rg8 R8G8_UNORM r16 R16_UNORM r8 R8_UNORM rgba16_snorm R16G16B16A16_SNORM rg16_snorm R16G16_SNORM
            rg8_snorm R8G8_SNORM r16_snorm R16_SNORM r8_snorm R8_SNORM rgba32i R32G32B32A32_SINT
            rgba16i R16G16B16A16_SINT rgba8i R8G8B8A8_SINT r32i R32_SINT rg32i R32G32_SINT rg16i R16G16_SINT
            rg8i R8G8_SINT r16i R16_SINT r8i R8_SINT rgba32ui R32G32B32A32_UINT rgba16ui R16G16B16A16_UINT
            rgba8ui R8G8B8A8_UINT r32ui R32_UINT rgb10_a2ui A2B10G10R10_UINT_PACK32 rg32ui R32G32_UINT
            rg16ui R16G16_UINT rg8ui R8G8_UINT r16ui R16_UINT r8ui R8_UINT r64ui R64_UINT r64i R64_SINT
            """.strip().split("\\s+", -1));

    private static final int SAMPLED_FOR_STORAGE = 2;

    /** Judges the image whose handle is operand 0. */
    record Element() implements Probe {
        @Override
        public Extension.Handler handler(CheckedBatch checked, Origin origin) {
            Set<Integer> judged = new HashSet<>();
            return call -> {
                long[] lanes = call.batch().withoutHelpers(call.active());
                int[] handles = call.ints(0);
                int last = Memory.NULL;
                for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                    if (handles[lane] != last && judged.add(handles[lane])) {
                        judge(checked.stage(), handles[lane], origin);
                    }
                    last = handles[lane];
                }
            };
        }
    }

    static void judge(CheckedStage stage, int handle, Origin access) {
        List<Resource> resources = stage.shader().lowered().resources();
        if (Memory.indexOf(handle) >= resources.size()) {
            return;
        }
        Resource resource = resources.get(Memory.indexOf(handle));
        List<Descriptor> bound = stage.bindings().at(resource.set(), resource.binding());
        int element = Memory.elementOf(handle);
        Format format = element >= bound.size()
                ? null
                : switch (bound.get(element)) {
                    case ImageView view -> view.format();
                    case CombinedImageSampler both -> both.view().format();
                    case TexelBuffer texels -> texels.format();
                    default -> null;
                };
        SpirvType declared =
                resource.type() instanceof SpirvType.SampledImageType sampled ? sampled.image() : resource.type();
        String name = resource.name().isEmpty() ? "the image" : "`" + resource.name() + "`";
        Finding finding = format != null && declared instanceof SpirvType.ImageType type
                ? mismatch(name, type, format, access.location())
                : null;
        if (finding != null) {
            Fault fault = new Fault(finding, List.of())
                    .at(access)
                    .withBinding(new Fault.Binding(resource.set(), resource.binding(), element));
            stage.report(
                    new Cause(Kind.INTERFACE, Severity.ERROR, resource.name(), access, access),
                    resource.location().line() == 0
                            ? fault
                            : fault.withRelated(new Origin(resource.location(), -1), name + " is declared here"));
        }
    }

    private static @Nullable Finding mismatch(String name, SpirvType.ImageType type, Format format, Location line) {
        int at = 2 * (type.format() - 1);
        if (type.sampled() == SAMPLED_FOR_STORAGE && at >= 0 && at < DECLARED.size()) {
            if (DECLARED.get(at + 1).equals(format.name())) {
                return null;
            }
            int right = DECLARED.indexOf(format.name());
            return Finding.error(
                            Kind.INTERFACE,
                            line,
                            name + " is declared as " + DECLARED.get(at) + ", but its format is " + format
                                    + ", so what is read or written is undefined")
                    .withHelp(
                            right < 0
                                    ? "no qualifier matches that format: declare none, which needs shaderStorageImageWriteWithoutFormat or ReadWithoutFormat"
                                    : "declare it as " + DECLARED.get(right - 1) + ", or bind a view of format "
                                            + DECLARED.get(at + 1));
        }
        NumericType wanted = NumericType.of(type.sampledType());
        // An integer view of depth and stencil reads the stencil.
        if (wanted == NumericType.of(format) || (wanted == NumericType.UNSIGNED && format.has(Channel.STENCIL))) {
            return null;
        }
        return Finding.error(
                        Kind.INTERFACE,
                        line,
                        name + " is declared with " + wanted.words() + ", but its format is " + format
                                + ", so what is read or written is undefined")
                .withRule("VUID-vkCmdDispatch-format-07753")
                .withHelp("declare it with " + NumericType.of(format).words()
                        + ", as in sampler2D, isampler2D or usampler2D");
    }
}
