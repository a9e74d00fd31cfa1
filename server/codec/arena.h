#ifndef ELBOW_SERVER_CODEC_ARENA_H_
#define ELBOW_SERVER_CODEC_ARENA_H_

#include "google/protobuf/arena.h"

namespace elbow {

// For a Protobuf arena whose blocks the thread keeps for its next one. Fresh blocks would cost a
// large request as much in page faults as in parsing.
google::protobuf::ArenaOptions ReusedBlocks();

}  // namespace elbow

#endif  // ELBOW_SERVER_CODEC_ARENA_H_
