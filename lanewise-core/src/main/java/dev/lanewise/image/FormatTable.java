package dev.lanewise.image;

import java.util.ArrayList;
import java.util.List;

/** The uncompressed formats of core Vulkan 1.4. A format's name spells its layout, so the names are the table. */
final class FormatTable {
    private static final String[] FIXED = {"UNORM", "SNORM", "USCALED", "SSCALED", "UINT", "SINT"};
    private static final String[] WIDE = {"UINT", "SINT", "SFLOAT"};
    private static final String CHANNELS = "RGBADS";

    private FormatTable() {}

    static List<String> names() {
        List<String> names = new ArrayList<>(List.of(
                "R4G4_UNORM_PACK8",
                "A8_UNORM",
                "B10G11R11_UFLOAT_PACK32",
                "E5B9G9R9_UFLOAT_PACK32",
                "R10X6_UNORM_PACK16",
                "R12X4_UNORM_PACK16",
                "D16_UNORM",
                "X8_D24_UNORM_PACK32",
                "D32_SFLOAT",
                "S8_UINT",
                "D16_UNORM_S8_UINT",
                "D24_UNORM_S8_UINT",
                "D32_SFLOAT_S8_UINT"));
        String eight = "R8 R8G8 R8G8B8 B8G8R8 R8G8B8A8 B8G8R8A8";
        String sixteen = "R16 R16G16 R16G16B16 R16G16B16A16";
        add(names, "R4G4B4A4 B4G4R4A4 A4R4G4B4 A4B4G4R4 R5G6B5 B5G6R5", "_PACK16", "UNORM");
        add(names, "R5G5B5A1 B5G5R5A1 A1R5G5B5 A1B5G5R5", "_PACK16", "UNORM");
        add(names, eight, "", FIXED);
        add(names, eight, "", "SRGB");
        add(names, "A8B8G8R8 A2R10G10B10 A2B10G10R10", "_PACK32", FIXED);
        add(names, "A8B8G8R8", "_PACK32", "SRGB");
        add(names, sixteen, "", FIXED);
        add(names, sixteen, "", "SFLOAT");
        add(names, "R32 R32G32 R32G32B32 R32G32B32A32 R64 R64G64 R64G64B64 R64G64B64A64", "", WIDE);
        return names;
    }

    private static void add(List<String> names, String layouts, String suffix, String... numerics) {
        for (String layout : layouts.split(" ", -1)) {
            for (String numeric : numerics) {
                names.add(layout.concat("_").concat(numeric).concat(suffix));
            }
        }
    }

    /** Reads the layout from a name of the table. Packed formats list their components from the highest bit down. */
    static Format parse(String name) {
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
        return new Format(name, depthAndStencil ? (used + 31) / 32 * 4 : used / 8, pack >= 0, components);
    }
}
