// Reads the index files of 1.0.0, and gives their parts in today's form. docs/formats.md has their bytes.
#pragma once

#include "search/file/dictionary.hpp"
#include "search/file/length_table.hpp"
#include "search/file/list_layout.hpp"

namespace lanepack::version1 {

Contents readContents(CheckedFile& file);

void readLengths(const CheckedFile& file, const Contents& contents, LengthTable& table);

void appendId(const CheckedFile& file, const Contents& contents, size_t document, Staging& out);

// The tables are made in `storage`.
ListTables openLongList(const CheckedFile& file, const Contents& contents, const ListEntry& entry,
                        std::vector<u32>& storage);

}  // namespace lanepack::version1
