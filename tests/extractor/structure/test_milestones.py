import pytest

from ruleline_core.document import Event, Route


def events(document):
    """The milestones other than the filing itself, in short."""
    told = (m for m in document.milestones if m.event is not Event.FILED)
    return [" ".join(str(fact) for fact in (m.event, m.day, m.detail, *m.addresses) if fact) for m in told]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The Exchange asks the Commission to waive the 30-day operative delay.", ["waiver-requested"]),
        ("The Commission hereby waives the operative delay.", ["waiver-granted"]),
        ("Accordingly, the Commission designates the proposal operative upon filing.", ["waiver-granted"]),
        (
            "The Commission waives the 30-day delay and designates the proposal operative on March 16, 2020.",
            ["waiver-granted 2020-03-16", "starts 2020-03-16"],
        ),
        ("The Commission has waived the five-day notice that precedes filing.", []),
        ("The Commission declines to waive the 30-day operative delay.", []),
        ("The Commission has not waived the operative delay.", []),
        ("The Commission may designate a shorter time, or waive the operative delay.", []),
    ],
)
def test_a_request_is_not_a_waiver(release, sentence, expected):
    assert events(release(timing=sentence)) == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "The Exchange proposes to implement the fee changes effective April 1, 2020.",
            ["starts 2020-04-01"],
        ),
        ("The Exchange proposes to amend Rule 5.1, effective April 1, 2020.", ["starts 2020-04-01"]),
        (
            "It has designated these changes to be operative on Wednesday, April 1, 2020.",
            ["starts 2020-04-01"],
        ),
        ("The implementation date will be April 1, 2020.", ["starts 2020-04-01"]),
        ("The new limits will take effect on April 1, 2020.", ["starts 2020-04-01"]),
        ("The Exchange will implement the proposed rule change on April 1, 2020.", ["starts 2020-04-01"]),
        (
            "The changes to Rule 5.1 will be operative on April 6, 2020, "
            "and those to Rule 5.2(a) on May 4, 2020.",
            ["starts 2020-04-06 EXAMPLE 5.1", "starts 2020-05-04 EXAMPLE 5.2(a)"],
        ),
        (
            "The proposal will be operative on April 6, 2020, except that the change to Rule 5.2 "
            "will be operative on May 4, 2020.",
            ["starts 2020-04-06", "starts 2020-05-04 EXAMPLE 5.2"],
        ),
        ("The Exchange will announce the implementation date in a circular.", ["starts-when-announced"]),
        ("The change will become operative on a date announced by circular.", ["starts-when-announced"]),
        ("The last change became effective on June 3, 2019.", []),
        ("The Exchange proposes to move the operative date from June 3, 2020.", []),
        ("The amendments to Regulation NMS take effect on April 1, 2020.", []),
        ("That change (SR-EXAMPLE-2019-001) is operative on April 1, 2020.", []),
    ],
)
def test_a_stated_start_is_this_filings_own(release, sentence, expected):
    assert events(release(purpose=sentence)) == expected


def test_each_withdrawn_forerunner_is_replaced_on_its_day(release):
    history = (
        "The Exchange initially filed the fees on January 2, 2020 (SR-EXAMPLE-2019-090). "
        "On February 3, 2020, it withdrew that filing and submitted SR-EXAMPLE-2020-001. "
        "The Exchange withdrew SR-EXAMPLE-2020-001 on March 2, 2020 and submitted this filing."
    )
    assert events(release(purpose=history)) == [
        "replaces 2020-02-03 SR-EXAMPLE-2019-090",
        "replaces 2020-03-02 SR-EXAMPLE-2020-001",
    ]


def test_an_order_recalls_the_life_of_its_filing(release):
    order = release(
        action="Order Approving, as Modified by Amendment Nos. 1 and 2,",
        opening="On October 1, 2019, the Exchange filed a change. It was published for comment in the "
        "Federal Register on October 21, 2019. On December 2, 2019, the Exchange filed Amendment No. 1. "
        "It filed Amendment No. 2 on January 6, 2020.",
    )
    assert (str(order.filed), order.route) == ("2019-10-01", Route.APPROVAL)
    assert events(order) == [
        "amended 2019-12-02 Amendment No. 1",
        "amended 2020-01-06 Amendment No. 2",
        "as-modified 2020-03-09 Amendment No. 1",
        "as-modified 2020-03-09 Amendment No. 2",
        "notice-published 2019-10-21",
    ]


def test_a_withdrawal_recalls_a_suspension(release):
    notice = release(
        action="Notice of Withdrawal of",
        opening="On October 1, 2019, the Exchange filed a fee, which was immediately effective upon filing. "
        "On November 4, 2019, the Commission temporarily suspended the proposal. On February 3, 2020, the "
        "Exchange withdrew Amendment No. 1. On March 5, 2020, the Exchange withdrew the proposal.",
        timing="",
    )
    assert (notice.route, events(notice)) == (
        Route.ON_FILING,
        ["suspended 2019-11-04", "withdrawn 2020-03-05"],
    )


def test_deadlines_are_read(release):
    notice = release(
        action="Notice of Designation of a Longer Period for Action on",
        opening="The Commission designates June 1, 2020 as the date by which it will act. Comments should be "
        "submitted by April 3, 2020. Rebuttal comments should be submitted by April 17, 2020.",
    )
    assert events(notice) == ["comments-due 2020-04-03", "action-due 2020-06-01"]


@pytest.mark.parametrize(
    ("timing", "route"),
    [
        ("It is filed under subparagraph (f)(6) of Rule 19b–4.", Route.DELAYED),
        ("It has become effective under Section 19(b)(3)(A)(ii) of the Act.", Route.ON_FILING),
        ("", None),
    ],
)
def test_the_route_is_the_one_that_the_filing_states(release, timing, route):
    assert release(purpose="An earlier filing was made under Rule 19b-4(f)(6).", timing=timing).route is route


def test_a_filing_day_with_no_year_is_the_last_before_the_release(release):
    document = release(opening="Notice is given that on December 30, the Exchange filed this proposal.")
    assert str(document.filed) == "2019-12-30"


@pytest.mark.parametrize(
    ("timing", "expected"),
    [
        ("The Commission sees nothing novel, and so the Commission waives the operative delay.", True),
        ("The Commission does not see a risk, and hereby waives the operative delay.", True),
        ("The Commission agrees and, therefore, designates the proposal operative upon filing.", True),
        ("The filer asks it to waive the operative delay. The Commission grants that request.", True),
        ("The Commission has waived the five-day notice, and it is operative 30 days after filing.", False),
        ("The Exchange filed with the Commission and designates the change operative at once.", False),
    ],
)
def test_a_waiver_is_the_commissions_own_act(release, timing, expected):
    assert ("waiver-granted" in events(release(timing=timing))) is expected


@pytest.mark.parametrize(
    ("timing", "route"),
    [
        (
            "It took effect under Section 19(b)(3)(A), and does not become operative for 30 days.",
            Route.DELAYED,
        ),
        ("The Exchange calls it non-controversial.", Route.DELAYED),
        ("It sets a due, fee, or other charge.", Route.ON_FILING),
        ("It is in force.", None),
    ],
)
def test_the_route_is_known_by_its_conditions(release, timing, route):
    assert release(timing=timing).route is route


@pytest.mark.parametrize(
    ("purpose", "expected"),
    [
        ("The operative date is May 1, 2020.", ["starts 2020-05-01"]),
        ("The fees will apply beginning May 1, 2020.", ["starts 2020-05-01"]),
        ("The Plan amendment is effective May 1, 2020.", []),
        ("An affiliate implemented the same change on May 1, 2019.", []),
    ],
)
def test_a_start_is_this_filings(release, purpose, expected):
    assert events(release(purpose=purpose)) == expected


def test_an_old_order_tells_its_history_in_other_words(release):
    opening = (
        "On January 2, 2020, it filed this proposal. "
        "Notice appeared in the Federal Register on January 9, 2020. "
        "It filed Amendments No. 1 and 2 on February 3 and March 2, 2020, respectively."
    )
    assert events(release(action="Order Approving", opening=opening)) == [
        "amended 2020-02-03 Amendment No. 1",
        "amended 2020-03-02 Amendment No. 2",
        "notice-published 2020-01-09",
    ]


def test_a_notice_is_for_each_market_that_it_names(documents):
    [notice] = documents(
        "Wider Quotes\n\nMarkets: EXAMPLE OPTIONS, SAMPLE OPTIONS; Services: Trading\n\nSee below."
    )
    assert (notice.sro, notice.also_for) == ("EXAMPLE", ("SAMPLE",))
