package dev.lanewise.image;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The single-plane formats of core Vulkan 1.4. A format's name spells its layout, so the names are the table. */
final class FormatTable {
    private static final String FIXED = "UNORM SNORM USCALED SSCALED UINT SINT";
    private static final String CHANNELS = "RGBADS";

    private FormatTable() {}

    /** Returns the names by {@code VkFormat}. */
    static Map<Integer, String> names() {
        Map<Integer, String> names = new LinkedHashMap<>();
        add(names, "R4G4", "UNORM", "_PACK8");
        add(names, "R4G4B4A4 B4G4R4A4 R5G6B5 B5G6R5 R5G5B5A1 B5G5R5A1 A1R5G5B5", "UNORM", "_PACK16");
        add(names, "R8 R8G8 R8G8B8 B8G8R8 R8G8B8A8 B8G8R8A8", FIXED + " SRGB", "");
        add(names, "A8B8G8R8", FIXED + " SRGB", "_PACK32");
        add(names, "A2R10G10B10 A2B10G10R10", FIXED, "_PACK32");
        add(names, "R16 R16G16 R16G16B16 R16G16B16A16", FIXED + " SFLOAT", "");
        add(names, "R32 R32G32 R32G32B32 R32G32B32A32 R64 R64G64 R64G64B64 R64G64B64A64", "UINT SINT SFLOAT", "");
        add(names, "B10G11R11 E5B9G9R9", "UFLOAT", "_PACK32");
        add(names, "D16", "UNORM", "");
        add(names, "X8_D24", "UNORM", "_PACK32");
        add(names, "D32", "SFLOAT", "");
        add(names, "S8 D16_UNORM_S8 D24_UNORM_S8 D32_SFLOAT_S8", "UINT", "");
        add(names, "BC1_RGB BC1_RGBA BC2 BC3", "UNORM SRGB", "_BLOCK");
        add(names, "BC4 BC5", "UNORM SNORM", "_BLOCK");
        add(names, "BC6H", "UFLOAT SFLOAT", "_BLOCK");
        add(names, "BC7 ETC2_R8G8B8 ETC2_R8G8B8A1 ETC2_R8G8B8A8", "UNORM SRGB", "_BLOCK");
        add(names, "EAC_R11 EAC_R11G11", "UNORM SNORM", "_BLOCK");
        for (String size : "4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12".split(" ", -1)) {
            add(names, "ASTC_".concat(size), "UNORM SRGB", "_BLOCK");
        }
        names.put(1000156007, "R10X6_UNORM_PACK16");
        names.put(1000156017, "R12X4_UNORM_PACK16");
        names.put(1000340000, "A4R4G4B4_UNORM_PACK16");
        names.put(1000340001, "A4B4G4R4_UNORM_PACK16");
        names.put(1000470000, "A1B5G5R5_UNORM_PACK16");
        names.put(1000470001, "A8_UNORM");
        return names;
    }

    /** Vulkan 1.0 numbers its formats from 1, without gaps. */
    private static void add(Map<Integer, String> names, String layouts, String numerics, String suffix) {
        for (String layout : layouts.split(" ", -1)) {
            for (String numeric : numerics.split(" ", -1)) {
                names.put(names.size() + 1, layout.concat("_").concat(numeric).concat(suffix));
            }
        }
    }

    static boolean isCompressed(String name) {
        return name.endsWith("_BLOCK");
    }

    /** Reads the layout from a name of the table. Packed formats list their components from the highest bit down. */
    static Format parse(String name) {
        if (isCompressed(name)) {
            return parseCompressed(name);
        }
        int pack = name.indexOf("_PACK");
        int packedBits = pack < 0 ? 0 : Integer.parseInt(name.substring(pack + "_PACK".length()));
        String[] parts =
                (pack < 0 ? name : name.substring(0, pack)).replace("X8_", "X8").split("_", -1);
        List<Component> components = new ArrayList<>();
        int used = 0;
        for (int part = 0; part < parts.length; part += 2) {
            String layout = parts[part];
            NumericFormat numeric = NumericFormat.valueOf(parts[part + 1]);
            for (int at = 0; at < layout.length(); ) {
                int channel = CHANNELS.indexOf(layout.charAt(at++));
                int bits = 0;
                while (at < layout.length() && Character.isDigit(layout.charAt(at))) {
                    bits = 10 * bits + layout.charAt(at++) - '0';
                }
                if (channel >= 0) {
                    boolean linear = numeric == NumericFormat.SRGB && channel == Channel.A.ordinal();
                    int offset = pack < 0 ? used : packedBits - used - bits;
                    components.add(new Component(
                            Channel.values()[channel], linear ? NumericFormat.UNORM : numeric, offset, bits));
                }
                used += bits;
            }
        }
        boolean depthAndStencil = parts.length > 2;
        return new Format(name, depthAndStencil ? (used + 31) / 32 * 4 : used / 8, pack >= 0, components, null);
    }

    private static Format parseCompressed(String name) {
        String stem = name.substring(0, name.length() - "_BLOCK".length());
        String scheme = stem.substring(0, stem.lastIndexOf('_'));
        NumericFormat numeric = NumericFormat.valueOf(stem.substring(scheme.length() + 1));
        Compression compression = Compression.of(scheme, numeric);
        List<Component> components = new ArrayList<>();
        for (int n = 0; n < compression.channels(); n++) {
            boolean linear = numeric == NumericFormat.SRGB && n == Channel.A.ordinal();
            components.add(new Component(Channel.values()[n], linear ? NumericFormat.UNORM : numeric, 0, 0));
        }
        return new Format(name, compression.bytes(), false, components, compression);
    }
}
