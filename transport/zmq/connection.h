#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/transport/zmq/lookup.h"
#include "ergoswarm/transport/zmq/network.h"

namespace ergoswarm {

/// A line to one Publisher or Server, which may start later, die and come back.
///
/// A line can die without closing, and TCP then waits ever longer between its tries. So a silent
/// line is dialled again and again beside the old socket, and the first to bring a message is kept.
class Connection {
 public:
  enum class Role { kSubscriber, kClient };

  struct Patience {
    /// Choose a few times the usual gap between messages.
    SteadyClock::duration longest_silence;
    /// There is no back-off: a link must recover as quickly after ten minutes as after two seconds.
    SteadyClock::duration between_dials;
    /// So much longer for the first, as a whole team may be connecting.
    SteadyClock::duration for_first_dial{};
    /// While other lines keep coming up, this one is more likely queued behind them than dead, and
    /// another dial would only lengthen the queue.
    SteadyClock::duration after_another_connects{};
  };

  struct Options {
    Role role = Role::kSubscriber;
    Endpoint endpoint;
    /// Whose key the other end must have. Nothing is dialled while the allow-list has none.
    std::string holder;
    int queue = kUsualQueue;
    /// Absent: it is dialled again only if it closes.
    std::optional<Patience> patience;
    /// For a client: the first message of each dial.
    std::optional<v1::Envelope> greeting;
    /// Whether trouble() also knows of failed handshakes, which takes more sockets.
    bool watches_handshakes = false;
    /// For a subscriber: it is the one that the publisher waits for.
    bool is_recorder = false;
  };

  /// Returns false to have the message counted and logged as a bad one. It must not destroy the
  /// connection.
  using Handler = std::function<bool(v1::Envelope)>;

  Connection(Network& network, Options options, Handler handler);
  ~Connection();

  /// For clients only. While the line is silent, a message may arrive several times.
  void send(v1::Envelope envelope);

  /// Whether a good message has come within the longest silence.
  [[nodiscard]] bool is_live() const;

  /// What is known to be wrong, such as "its name is not known". Empty if nothing is.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }

 private:
  /// How soon an attempt makes way for the next.
  enum class Term { kShort, kMedium, kLong };
  struct Attempt;

  void look_up();
  void dial(Term term);
  void open(Attempt& attempt, const std::string& host);
  void receive(Attempt& attempt, std::optional<v1::Envelope> envelope);
  void watch_for_silence(const Patience& patience);
  [[nodiscard]] bool has_right_key(const Attempt& attempt) const;

  Network& network_;
  Options options_;
  Handler handler_;
  std::vector<std::string> numeric_hosts_;
  std::optional<Lookup> lookup_;
  std::list<Attempt> attempts_;
  std::optional<SteadyClock::time_point> heard_at_;
  int dials_in_vain_ = 0;
  int dials_put_off_ = 0;
  std::string trouble_;
  Timer watchdog_;
};

}  // namespace ergoswarm
