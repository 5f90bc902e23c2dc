// GraphML and GEXF both have <node id> and <edge source target> under a <graph>. Expat opens
// nothing by itself, and a file that defines an entity is refused.

#include <expat.h>

#include "formats/parse/node_list.hpp"
#include "formats/parse/xml_attributes.hpp"
#include "formats/text/fields.hpp"
#include "formats/text/limits.hpp"

namespace nodeveil {
namespace {

constexpr const char* outside_entity =
    " holds an entity of an outside DTD, which is not read; write the letter itself";

bool has_entity(std::string_view value) {
  constexpr std::array<std::string_view, 6> built_in{"#", "amp;", "lt;", "gt;", "quot;", "apos;"};
  while (value.find('&') != std::string_view::npos) {
    value.remove_prefix(value.find('&') + 1);
    if (std::ranges::none_of(built_in, [&](auto name) { return value.starts_with(name); }))
      return true;
  }
  return false;
}

/// For a well-formed start tag, as it was written.
bool id_has_entity(std::string_view tag, bool in_values) {
  constexpr std::string_view spaces = " \t\r\n";
  while (tag.find('=') != std::string_view::npos) {
    std::string_view name = tag.substr(0, tag.find('='));
    name = name.substr(0, name.find_last_not_of(spaces) + 1);
    name.remove_prefix(name.find_last_of(spaces) + 1);
    const std::size_t open = tag.find_first_of("\"'");
    const std::size_t close = tag.find(tag[open], open + 1);
    const bool is_id = name == "id" || name == "source" || name == "target" ||
                       (in_values && (name == "label" || name == "value"));
    if (is_id && has_entity(tag.substr(open, close - open))) return true;
    tag.remove_prefix(close + 1);
  }
  return false;
}

class XmlReader {
 public:
  explicit XmlReader(GraphFile& file)
      : file_(file), lines_(file.lines), nodes_(file), values_(file.attributes) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](XmlReader& reader) { reader.open_element(name, attributes); });
        },
        [](void* self, const char*) {
          guarded(self, [](XmlReader& reader) { reader.close_element(); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      if (!static_cast<XmlReader*>(self)->values_.is_in_value()) return;
      guarded(self, [&](XmlReader& reader) {
        reader.lines_.check_token(
            reader.values_.add_text({text, static_cast<std::size_t>(length)}));
      });
    });
    XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const char*, int) {
      guarded(self, [](XmlReader& reader) {
        if (reader.values_.is_in_asked_value())
          reader.lines_.fail(Message("a value") + outside_entity);
      });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char*, int, const char*, int,
                                               const char*, const char*, const char*, const char*) {
      guarded(self, [](XmlReader& reader) {
        reader.lines_.fail("defines an XML entity, and entities are not expanded");
      });
    });
    // Under an outside DTD, Expat drops an unknown entity from an attribute without a word.
    XML_SetNotStandaloneHandler(parser_.get(), [](void* self) {
      static_cast<XmlReader*>(self)->has_outside_dtd_ = true;
      return 1;
    });
  }

  void read() {
    for (std::string_view next = lines_.peek(1);
         !next.empty() && next.front() <= ' ' && next.front() > 0; next = lines_.peek(1)) {
      lines_.skip(1, next.front() == '\n' ? 1 : 0);
    }
    lines_before_ = lines_.number();
    for (std::string_view block = next_block(); !block.empty(); block = next_block())
      parse(block, false);
    parse({}, true);
    if (graphs_ == 0) lines_.fail("there is no <graph> element");
    nodes_.finish();
  }

 private:
  /// No exception may pass through Expat.
  template <class Work>
  static void guarded(void* self, const Work& work) {
    XmlReader& reader = *static_cast<XmlReader*>(self);
    if (reader.failure_) return;
    try {
      reader.follow_line();
      work(reader);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  void follow_line() {
    lines_.skip(0, lines_before_ + XML_GetCurrentLineNumber(parser_.get()) - lines_.number());
  }

  std::string_view next_block() {
    constexpr std::size_t bytes = std::size_t{1} << 20;
    const std::string_view block = lines_.peek(bytes).substr(0, bytes);
    lines_.skip(block.size(), 0);
    return block;
  }

  void parse(std::string_view text, bool last) {
    const XML_Status status =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    follow_line();
    if (status != XML_STATUS_OK) {
      lines_.fail(std::string(last && depth_ > 0 ? "the file is truncated: " : "not valid XML: ") +
                  XML_ErrorString(XML_GetErrorCode(parser_.get())));
    }
    // Expat holds an unfinished token until its end.
    const XML_Index reached = XML_GetCurrentByteIndex(parser_.get());
    held_ = reached > reached_ ? 0 : held_ + text.size();
    reached_ = std::max(reached_, reached);
    lines_.check_token(held_);
  }

  void open_element(std::string_view name, const char** attributes) {
    for (const char** text = attributes; *text != nullptr && lines_.is_limited(); ++text)
      lines_.check_token(std::string_view(*text).size());
    name.remove_prefix(name.rfind(':') + 1);
    if (++depth_ > max_nesting) lines_.fail(nested_too_deeply);
    std::optional<Node> node;
    if (depth_ == 1) {
      if (name != "graphml" && name != "gexf") lines_.fail("is XML, but not GraphML or GEXF");
      file_.source.format = name;
    } else if (ignored_from_ > 0) {
      if (name == "attvalue" && file_.attributes.asks_for_any()) refuse_entities_in_ids();
    } else if (name == "node") {
      refuse_entities_in_ids();
      node = nodes_.add_node(attribute(attributes, "id"));
    } else if (name == "edge") {
      refuse_entities_in_ids();
      nodes_.add_edge(attribute(attributes, "source"), attribute(attributes, "target"));
    } else if (name == "graph") {
      if (depth_ == 2 && ++graphs_ > 1) lines_.fail("a second graph: keep one in the file");
    } else if (name == "hyperedge" || name == "locator") {
      lines_.fail("the element " + excerpt(name) + " is not read");
    } else if (name != "nodes" && name != "edges") {
      ignored_from_ = depth_;  // Data may hold any elements at all.
    }
    if (file_.attributes.keeps_any()) values_.open(name, attributes, node);
  }

  void refuse_entities_in_ids() {
    if (!has_outside_dtd_) return;
    tag_.clear();
    XML_SetDefaultHandlerExpand(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [&](XmlReader& reader) {
        reader.tag_.append(text, static_cast<std::size_t>(length));
      });
    });
    XML_DefaultCurrent(parser_.get());
    XML_SetDefaultHandlerExpand(parser_.get(), nullptr);
    const bool of_values = file_.attributes.asks_for_any();
    if (id_has_entity(tag_, of_values))
      lines_.fail(Message(of_values ? "an id or a value" : "an id") + outside_entity);
  }

  void close_element() {
    if (file_.attributes.keeps_any()) values_.close();
    if (ignored_from_ == depth_--) ignored_from_ = 0;
  }

  std::string_view attribute(const char** attributes, std::string_view key) const {
    if (const char* value = find_attribute(attributes, key)) return value;
    lines_.fail("this element has no " + std::string(key));
  }

  GraphFile& file_;
  LineReader& lines_;
  NodeList nodes_;
  XmlAttributes values_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  std::uint64_t lines_before_ = 0;
  std::size_t depth_ = 0;
  std::size_t ignored_from_ = 0;
  int graphs_ = 0;
  XML_Index reached_ = 0;
  std::size_t held_ = 0;
  bool has_outside_dtd_ = false;
  std::string tag_;
};

}  // namespace

void read_xml(GraphFile& file) { XmlReader(file).read(); }

}  // namespace nodeveil
