#version 460
#extension GL_QCOM_tile_shading : require
layout(non_coherent_attachment_readQCOM) in;
layout(location = 0) out uvec2 place;
void main() {
    place = gl_TileOffsetQCOM + gl_TileDimensionQCOM.xy + gl_TileApronSizeQCOM;
}
