// Puts listdec behind the function with which SatDump decodes the blocks of a frame.
//     c++ -shared -fPIC satdump.cpp $(pkg-config --cflags --libs listdec) -o listdec-satdump.so
//     LD_PRELOAD=./listdec-satdump.so satdump ...
// The arguments do not name the code, so use it only for pipelines with the whole RS(255,223).
#include <listdec.h>

#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace reedsolomon {
struct ReedSolomon {
    void decode_interlaved(uint8_t *frame, bool is_dual, int depth, int *counts);
};

using Repairer = std::unique_ptr<listdec_repairer, decltype(&listdec_repairer_free)>;

// It is null if the depth is refused, and every repair is then an error.
static Repairer open(bool is_dual, int depth) {
    std::string interleave = std::to_string(depth);
    const char *options[] = {"--code", is_dual ? "ccsds" : "ccsds-conventional", "--interleave", interleave.c_str()};
    listdec_frames *frames;
    listdec_repairer *repairer = nullptr;
    if (listdec_frames_open(options, 4, &frames) == 0) listdec_repairer_open(frames, nullptr, 0, &repairer);
    listdec_frames_free(frames);
    return Repairer(repairer, listdec_repairer_free);
}

// SatDump has found the frame by its marker. It takes a count of -1 for a block that failed.
void ReedSolomon::decode_interlaved(uint8_t *frame, bool is_dual, int depth, int *counts) {
    thread_local std::map<std::pair<bool, int>, Repairer> repairers;
    auto found = repairers.find({is_dual, depth});
    if (found == repairers.end()) found = repairers.emplace(std::make_pair(is_dual, depth), open(is_dual, depth)).first;

    std::vector<listdec_block> blocks(depth, {LISTDEC_FAILED, -1});
    listdec_repairer_repair(found->second.get(), frame, 255 * depth, nullptr, 0, blocks.data(), depth);
    // An unchecked block is one constant byte here, which SatDump's own decoder accepts too.
    std::transform(blocks.begin(), blocks.end(), counts, [](listdec_block block) { return block.corrected; });
}
}  // namespace reedsolomon
